import { estimateMean, means } from '@magnon/statistics';
import type { Correlator, Curve } from '../gaps/correlator.js';

/** Tables are rounded. */
const ROUNDING = 1e-6;

/**
 * The means of a correlator, with the largest as 1, and errors that are safe to judge its shape by: the fewer the
 * bins, the less an error is known, and the more it is widened.
 */
export function profileOf({ times, bins: { rows, weights } }: Correlator): Curve {
  const scale = means({ rows, weights }).reduce((most, mean) =>
    Math.abs(mean) > Math.abs(most) ? mean : most,
  );
  const widening = 1 + 8 / (rows.length - 1);
  const points = times.map((_, at) =>
    estimateMean({ rows: rows.map((row) => [row[at] / scale]), weights }, 0),
  );
  return {
    times,
    means: points.map(({ mean }) => mean),
    errors: points.map(({ mean, error }) => Math.hypot(widening * error, ROUNDING * mean)),
  };
}

/** A time or a period in a message. */
export const shown = (value: number): number => Number(value.toPrecision(6));
