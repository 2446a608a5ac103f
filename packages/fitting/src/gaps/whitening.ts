import { dot, means, regress, type Sample } from '@magnon/statistics';

/** A linear map after which the errors of a correlator's times are nearly independent, and of size 1. */
export type Whitening = (values: readonly number[]) => number[];

/** More neighbours than this lower a gap's error by under 5%. */
const MOST_NEIGHBOURS = 3;
const BINS_PER_NEIGHBOUR = 8;
/** No time is trusted beyond this fraction of its own error, or of its value: tables are rounded. */
const ERROR_FLOOR = 1e-2;
const VALUE_FLOOR = 1e-7;

const neighbours = (bins: number): number => Math.min(MOST_NEIGHBOURS, Math.floor(bins / BINS_PER_NEIGHBOUR));

/** A whitening flatters the bins that it was made from. Errors found by resampling those are too small by this. */
export const overfitting = (bins: number): number => (bins + 1) / (bins - 1 - neighbours(bins));

/**
 * Takes from each time what the few times before it predict of its noise, and divides by the error of the rest.
 * This is a banded Cholesky factor of the inverse covariance. Unlike the full one, it needs few bins, however many
 * times there are.
 */
export function whiteningOf(bins: Sample): Whitening {
  const centre = means(bins);
  const weights = bins.rows.map((_, bin) => bins.weights?.[bin] ?? 1);
  const total = weights.reduce((sum, weight) => sum + weight);
  const noise = centre.map((mean, time) =>
    bins.rows.map((row, bin) => Math.sqrt(weights[bin] / total) * (row[time] - mean)),
  );
  const memory = neighbours(weights.length);
  const rows = noise.map((own, time) => {
    const start = Math.max(0, time - memory);
    const { coefficients, misfit } = regress(noise.slice(start, time), own);
    const variance = (misfit + ERROR_FLOOR ** 2 * dot(own, own)) / (weights.length - 1 - (time - start));
    const error = Math.sqrt(variance + (VALUE_FLOOR * centre[time]) ** 2);
    return { start, factors: [...coefficients.map((value) => -value / error), 1 / error] };
  });
  return (values) => {
    const whitened: number[] = [];
    for (const { start, factors } of rows) {
      let sum = 0;
      for (let index = 0; index < factors.length; index++) sum += factors[index] * values[start + index];
      whitened.push(sum);
    }
    return whitened;
  };
}
