import { modelOf, modelParameters, readInput } from '@magnon/definition';
import { runMethod } from '@magnon/driver';
import { buildLattice, cellCoordinates, formatMomentum, type Lattice } from '@magnon/lattice';
import { diskFiles } from '@magnon/readers/node';
import type { Estimate } from '@magnon/statistics';
import type { CorrelationsResult } from '../../packages/measurements/src/commands/correlations/analyze.js';
import {
  correlationsMethod,
  type CorrelationsOptions,
} from '../../packages/measurements/src/commands/correlations/method.js';
import { thermalRows } from '../../tests/data/models.js';
import { comparisonOf, exactly, type Comparison, type KnownCase } from './known.js';

type Row = (typeof thermalRows)[number];
type Check = (result: CorrelationsResult, lattice: Lattice) => Comparison[];

function caseOf(
  { flags, input }: Row,
  ensemble: Omit<CorrelationsOptions, 'model'>,
  subject: string,
  check: Check,
): KnownCase {
  const model = modelOf(readInput(modelParameters, input), { files: diskFiles(), input, warn() {} });
  return {
    name: `${flags} --beta ${ensemble.beta}, ${subject}`,
    model,
    async compare(engine, options) {
      const { result, records } = await runMethod(
        correlationsMethod({ model, ...ensemble }),
        engine,
        options,
      );
      const comparisons = check(result, buildLattice(model));
      return { comparisons, warnings: result.warnings, thermalization: records[0].thermalized };
    },
  };
}

const MISSING = exactly(NaN);
/** The reference rounds its times. */
const SAME_TIME = 1e-6;

/** Every ⟨S^z_0 S^z_r⟩ and ⟨S^x_0 S^x_r⟩ of models.json. Their lattices have one site in a cell. */
export const modelDistances: readonly KnownCase[] = thermalRows.flatMap((row) =>
  (row.correlations ?? []).map(({ beta, ...known }) =>
    caseOf(row, { beta }, 'by distance', ({ distances, size }) =>
      (['zz', 'xx'] as const).flatMap((name) =>
        known[name].map((value, site) => {
          const offset = cellCoordinates(size, site).join();
          const found = distances.find((entry) => entry.offset.join() === offset);
          return comparisonOf(`${name}(${offset})`, found?.[name] ?? MISSING, exactly(value));
        }),
      ),
    ),
  ),
);

/** The terms are correlated, so their errors add up to a bound. */
const sumOf = (terms: readonly (readonly [factor: number, value: Estimate])[]): Estimate => ({
  mean: terms.reduce((sum, [factor, { mean }]) => sum + factor * mean, 0),
  error: terms.reduce((sum, [factor, { error }]) => sum + Math.abs(factor) * error, 0),
});

/** The energy per site, from the correlations on the bonds of a cell. */
function energyOf({ distances }: CorrelationsResult, { model, sites }: Lattice): Estimate {
  const { cell, size, boundary } = model;
  return sumOf(
    cell.bonds.flatMap(({ from, to, offset, coupling, delta = 1 }) => {
      const isOpen = (axis: number) => boundary[axis] === 'open';
      const place = offset.map((step, axis) => (isOpen(axis) ? step : (step + size[axis]) % size[axis]));
      const found = distances.find(
        (entry) => `${[entry.from, entry.to, entry.offset]}` === `${[from, to, place]}`,
      );
      const copies = size.reduce(
        (all, side, axis) => all * (side - (isOpen(axis) ? Math.abs(offset[axis]) : 0)),
        1,
      );
      const weight = (coupling * copies) / sites;
      return found
        ? ([
            [2 * weight, found.xx],
            [delta * weight, found.zz],
          ] as const)
        : [];
    }),
  );
}

/** What the correlations say of the observables of every model: also of graphs and larger cells. */
export const modelSums: readonly KnownCase[] = thermalRows.flatMap((row) =>
  row.points.map(({ beta, ...known }) =>
    caseOf(row, { beta }, 'sums of correlations', (result, lattice) => {
      const { ordering, momenta } = result;
      const uniformAt = (steps: number) =>
        momenta.find(
          ({ wavevector: [x, ...others], staggered }) => x === steps && !staggered && !others.some(Boolean),
        );
      const hasWave = lattice.model.cell.sites.length === 1;
      const found: Record<string, Estimate | undefined> = {
        energy: energyOf(result, lattice),
        structureFactor: ordering.structureFactor,
        structureFactorX: ordering.structureFactorX,
        susceptibility: uniformAt(0)?.susceptibility,
        susceptibilityQ: hasWave ? uniformAt(1)?.susceptibility : undefined,
      };
      return Object.entries(known).flatMap(([name, value]) =>
        found[name] && typeof value === 'number' ? comparisonOf(name, found[name], exactly(value)) : [],
      );
    }),
  ),
);

/** Every G(k,τ), and S(k) from the other run against G(k,0). Those of one row share their β. */
export const modelTimes: readonly KnownCase[] = thermalRows.flatMap((row) => {
  if (!row.correlator) return [];
  const known = row.correlator.map(({ k, times, values, ...rest }) => ({
    momentum: { k, staggered: 'odd' in rest && rest.odd },
    times,
    values,
  }));
  const ensemble = { beta: row.correlator[0].beta, momenta: known.map(({ momentum }) => momentum) };
  return caseOf(row, ensemble, 'in time', ({ momenta }, lattice) =>
    known.flatMap(({ momentum, times, values }) => {
      const name = formatMomentum(lattice, momentum);
      const { structureFactor = MISSING, correlator } = momenta.find(({ k }) => k === name) ?? {};
      const valueAt = (time: number): Estimate => {
        const lag = correlator?.times.findIndex((own) => Math.abs(own - time) < SAME_TIME) ?? -1;
        return correlator && lag >= 0
          ? { mean: correlator.means[lag], error: correlator.errors[lag] }
          : MISSING;
      };
      return [
        comparisonOf(`S(${name})`, structureFactor, exactly(values[0])),
        ...times.map((time, at) => comparisonOf(`G(${name}; ${time})`, valueAt(time), exactly(values[at]))),
      ];
    }),
  );
});

/** All of the above. */
export const modelCorrelations: readonly KnownCase[] = [...modelDistances, ...modelSums, ...modelTimes];
