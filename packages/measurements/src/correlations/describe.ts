import { label, type Content, type Table } from '@magnon/definition';
import { diagnosticsOf } from '../figures/diagnostics.js';
import { correlatorFigure, decayFigure, SYMBOLS, zoneFigures } from './figures.js';
import type { Correlations } from './schema.js';

/** The tables show this many distances, and about this many times. */
const ROWS = 12;

export function describeCorrelations(result: Correlations): Content {
  const { ordering, distances, momenta, diagnostics } = result;
  const ray = rayOf(result);
  const peak = label`$S$(${ordering.k})`;
  return {
    subject: 'Correlations',
    headline: [
      { key: 'structureFactor', name: peak, value: ordering.structureFactor },
      { key: 'susceptibility', name: label`$χ$(${ordering.k})`, value: ordering.susceptibility },
    ],
    summary: distanceTable(result, ray),
    details: momenta.flatMap(({ k, correlator }) => (correlator ? correlatorTable(k, correlator) : [])),
    notes: [
      `The JSON has all ${distances.length} distances and ${momenta.length === 1 ? 'the momentum' : `${momenta.length} momenta`}. ` +
        'They come from the same sweeps, so their errors are correlated.',
    ],
    figures: [
      ...zoneFigures(result),
      decayFigure(ray, result.size.length === 0),
      correlatorFigure(momenta),
      ...diagnosticsOf('structure-factor', peak, diagnostics),
    ],
  };
}

/** The sites from the first one along x, nearest first, and each image only once. On a graph they are all sites. */
function rayOf({ distances }: Correlations): Correlations['distances'] {
  const along = distances
    .filter(
      ({ from, offset }) => from === 0 && offset.every((step, axis) => (axis === 0 ? step >= 0 : step === 0)),
    )
    .toSorted((left, right) => left.distance - right.distance);
  const nearest = new Map<string, (typeof along)[number]>();
  for (const entry of along) {
    const key = `${entry.to} ${entry.distance}`;
    // Of two different sites of a cell, the pairs at +x and −x need not be alike.
    if (entry.to !== 0 || !nearest.has(key))
      nearest.set(entry.to === 0 ? key : `${key} ${entry.offset[0]}`, entry);
  }
  return [...nearest.values()];
}

function distanceTable({ size, labels, distances }: Correlations, ray: Correlations['distances']): Table {
  const hasBasis = distances.some(({ to }) => to > 0);
  const nameOf = (site: number) => (hasBasis ? (labels?.[site] ?? site) : undefined);
  return {
    header: ['From', 'To', 'Offset', 'Distance', SYMBOLS.zz, SYMBOLS.xx],
    rows: ray
      .slice(0, ROWS)
      .map(({ from, to, offset, distance, zz, xx }) => [
        nameOf(from),
        nameOf(to),
        size.length > 0 ? offset.join() : undefined,
        distance,
        zz,
        xx,
      ]),
  };
}

function correlatorTable(
  k: string,
  { times, means, errors }: NonNullable<Correlations['ordering']['correlator']>,
): Table {
  const stride = Math.ceil(times.length / ROWS);
  return {
    header: [label`$τ$`, label`$G$(${k}; $τ$)`],
    rows: times
      .map((time, at) => [time, { mean: means[at], error: errors[at] }])
      .filter((_, at) => at % stride === 0 || at === times.length - 1),
  };
}
