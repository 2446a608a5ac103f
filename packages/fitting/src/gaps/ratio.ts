import { jackknifeVector, type Estimate } from '@magnon/statistics';
import type { Curve } from './correlator.js';
import { energyOf } from './decay.js';
import { NoSignalError, rateBetween, withEnergy, type Signal } from './signal.js';

/** R has levelled off once it falls by fewer standard errors than this between t and 2t. */
const LEVEL = 1.5;

/** The energy of the single level that decays as the correlation does across each span of indices. */
function ratios(signal: Signal, spans: readonly (readonly [number, number])[]) {
  return jackknifeVector(withEnergy(signal, signal.usable), (values) =>
    spans.map(([from, to]) => energyOf(rateBetween(signal, values, from, to), values[signal.usable])),
  );
}

const isFinite = ({ mean, error }: Estimate): boolean => Number.isFinite(mean + error);

/** R(t), from each usable time and the next. Without noise it falls towards the gap. */
export function ratioCurve(signal: Signal): Curve {
  const spans = Array.from({ length: signal.usable - 1 }, (_, index) => [index, index + 1] as const);
  const points = ratios(signal, spans)
    .estimates.map((estimate, index) => ({ time: signal.times[index], ...estimate }))
    .filter(isFinite);
  return {
    times: points.map(({ time }) => time),
    means: points.map(({ mean }) => mean),
    errors: points.map(({ error }) => error),
  };
}

/** The ratio from 2t to 3t, for the first t at which R has levelled off: an upper bound on the gap, within errors. */
export function ratioGap(signal: Signal): { gap: Estimate; plateau: [number, number]; warnings: string[] } {
  const last = signal.usable - 1;
  let found;
  for (let index = 1; index === 1 || 2 * index < last; index = Math.ceil(1.2 * index)) {
    const [from, to] = [Math.min(2 * index, last - 1), Math.min(3 * index, last)];
    const early = Math.min(index, from - 1);
    const { estimates, covariance } = ratios(signal, [
      [early, Math.ceil(1.5 * early) || 1],
      [from, to],
    ]);
    if (!estimates.every(isFinite)) break;
    found = { gap: estimates[1], plateau: [signal.times[from], signal.times[to]] satisfies [number, number] };
    const variance = covariance[0][0] + covariance[1][1] - 2 * covariance[0][1];
    if (estimates[0].mean - estimates[1].mean <= LEVEL * Math.sqrt(variance))
      return { ...found, warnings: [] };
  }
  if (!found) throw new NoSignalError('The correlation is too noisy for a ratio.');
  return {
    ...found,
    warnings: ['the ratio is still falling at the last times, so it is only an upper bound on the gap'],
  };
}
