import type { Findings } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import { formatMomentum, orderingMomentum, type Momentum } from '@magnon/lattice';
import { checkColumn, type Series } from '@magnon/statistics';
import { numbers, texts, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { warningsOf } from '../../shared/estimators/derived.js';
import { binDiagnostics, diagnose } from '../../shared/estimators/diagnostics.js';
import { momentumKey } from '../../shared/projectors/design.js';
import { readCorrelators } from './correlator.js';
import { distanceCorrelation, measureDistances } from './distances.js';
import { derivedAt, measureMomentum, momentumCorrelation, zoneOf } from './momenta.js';
import { spectraOf, type Spectra } from './spectra.js';

/** The result of `correlations`. */
export interface CorrelationsResult extends Findings, Fields<typeof correlationsSchema> {}
export const correlationsSchema = z.object({
  /** The cells in each direction. A graph has none. */
  size: numbers,
  /** The names that a graph's file gives its sites, in the order of `from` and `to`. */
  labels: z.optional(texts),
  /** Whether all Δ are 1. The values for S^x then repeat those for S^z. */
  isotropic: z.boolean(),
  /** The momentum of the ordering signs, as in `momenta`. */
  ordering: momentumCorrelation,
  distances: z.array(distanceCorrelation),
  momenta: z.array(momentumCorrelation),
  /** Those of S(k) at the ordering momentum. */
  diagnostics: binDiagnostics,
});

export type Correlations = z.output<typeof correlationsSchema>;

/** The share of the analysis that is done after each step. */
const DONE = { spectra: 0.3, distances: 0.8 };

/** The first run has the spectra, and any other one correlators in time. */
export function measureCorrelations(
  [first, ...traces]: readonly RunRecord[],
  onProgress?: (fraction: number) => void,
): CorrelationsResult {
  const spectra = spectraOf(first);
  onProgress?.(DONE.spectra);
  const { lattice } = spectra;
  const { cell, size } = lattice.model;
  const read = traces.flatMap(readCorrelators);
  const correlators = new Map(read.map(({ momentum, correlator }) => [momentumKey(momentum), correlator]));
  const ordering = orderingMomentum(lattice);
  const atOrdering = measureMomentum(spectra, ordering);

  // Thousands of checks would fail by chance. These are the slowest of all values, and the rarest.
  const uniform = { k: size.map(() => 0), staggered: false };
  const checked = [
    [`S(${atOrdering.k})`, seriesAt(spectra, ordering, 'structureFactor')],
    [`χ(${atOrdering.k})`, seriesAt(spectra, ordering, 'susceptibility')],
    ...(lattice.isotropic
      ? []
      : [[`S_x(${atOrdering.k})`, seriesAt(spectra, ordering, 'structureFactorX')] as const]),
    ...(cell.graph ? [] : [['S and χ at k = 0', seriesAt(spectra, uniform, 'structureFactor')] as const]),
  ] as const;
  const distances = measureDistances(spectra, (part) =>
    onProgress?.(DONE.spectra + part * (DONE.distances - DONE.spectra)),
  );
  return {
    size: cell.graph ? [] : size,
    ...(cell.labels && { labels: cell.labels }),
    isotropic: lattice.isotropic,
    ordering: atOrdering,
    distances,
    momenta: zoneOf(lattice).map((momentum) => {
      const correlator = correlators.get(momentumKey(momentum));
      return { ...measureMomentum(spectra, momentum), ...(correlator && { correlator }) };
    }),
    diagnostics: diagnose(checked[0][1], atOrdering.structureFactor),
    warnings: warningsOf([
      ...checked.map(([name, series]) => [name, checkColumn(series, 0)] as const),
      ...read.map(
        ({ momentum, findings }) => [`G(${formatMomentum(lattice, momentum)}; β/2)`, findings] as const,
      ),
    ]),
  };
}

/** A total S^z of 1/2 adds 1/4 to N S(0). Less than this in a whole bin is the rounding of a zero, and no event. */
const LEAST_EVENT = 1 / 8;

function seriesAt(spectra: Spectra, momentum: Momentum, name: keyof ReturnType<typeof derivedAt>): Series {
  const derive = derivedAt(spectra, momentum)[name];
  return spectra.series.map(({ rows, weights }) => ({
    rows: rows
      .map(derive)
      .map((value, bin) => [
        Math.abs(value) * spectra.lattice.sites * weights[bin] < LEAST_EVENT ? 0 : value,
      ]),
    weights,
  }));
}
