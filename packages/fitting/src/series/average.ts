import { chiSquaredTail, type Estimate } from '@magnon/statistics';
import type { Influenced, Trial } from './fits.js';
import { wideningOf, type WeighedFits } from './select.js';

/**
 * The combined error is that of a normal distribution with the same central 90%, which is this many σ. The variance
 * would not do: fits of next to no weight, but of huge errors, dominate it.
 */
const MATCHED_SIGMAS = 1.645;
/** A fit with this many times the typical error would add only its noise to the mean. It still counts in the width. */
const USELESS_ERROR = 20;
const BISECTIONS = 40;

/** The average of the limit (0) or of a coefficient (1, …) that all the fits have. */
export function averageParameter(fits: WeighedFits, index: number): Influenced {
  const values = fits.points.map(({ value }) => value);
  return average(fits, (trial) => parameterOf(trial, index, values.length), values);
}

/** A parameter of a fit to the last few of `count` points, with its influences over all of them. */
export function parameterOf({ parameters, influence }: Trial, index: number, count: number): Influenced {
  const dropped = new Array<number>(count - influence[index].length).fill(0);
  return { ...Object.values(parameters)[index], influence: [...dropped, ...influence[index]] };
}

/**
 * The weighted mean of a number that is `read` from each fit, and depends on the independent `values`. Each fit gives a
 * normal distribution for it, and the width of their weighted sum is the combined error. `error` is what the values'
 * errors give at fixed weights, widened by √(χ²/dof) if even the best fit is poor. `systematic` is the rest.
 */
export function average(
  { trials, weights, shown, fixed }: WeighedFits,
  read: (trial: Trial) => Influenced,
  values: readonly Estimate[],
): Influenced {
  const readings = trials.map(read);
  const shares = fixed ? trials.map((trial) => Number(trial === shown)) : sharesInMean(readings, weights);
  const meanOf = (part: (reading: Influenced) => number) =>
    readings.reduce((sum, reading, at) => sum + shares[at] * part(reading), 0);
  const mean = meanOf((reading) => reading.mean);
  const influence = values.map((_, point) => meanOf((reading) => reading.influence[point]));

  const error = Math.hypot(...values.map((value, point) => influence[point] * value.error));
  const width = widthAround(mean, readings, weights);
  const { together, apart } = systematicShifts(influence, values);
  // The fits' errors, and so the width, already hold the values' systematic errors as if they were independent.
  const truncation = Math.sqrt(Math.max(width ** 2 - error ** 2 - apart ** 2, 0));
  return {
    mean,
    error: wideningOf(shown) * error,
    systematic: Math.hypot(truncation, Math.max(together, apart)),
    influence,
  };
}

/** How far a result moves if the values all shift `together` by their systematic errors, and if each does so `apart`. */
export function systematicShifts(influence: readonly number[], values: readonly Estimate[]) {
  const shifts = values.map(({ systematic = 0 }, point) => influence[point] * systematic);
  return { together: Math.abs(shifts.reduce((sum, shift) => sum + shift, 0)), apart: Math.hypot(...shifts) };
}

function sharesInMean(readings: readonly Estimate[], weights: readonly number[]): number[] {
  const typical = Math.exp(readings.reduce((sum, { error }, at) => sum + weights[at] * Math.log(error), 0));
  const kept = weights.map((weight, at) => (readings[at].error < USELESS_ERROR * typical ? weight : 0));
  const total = kept.reduce((sum, weight) => sum + weight, 0);
  return kept.map((weight) => weight / total);
}

/** The chance that a standard normal deviate exceeds z. */
function normalTail(z: number): number {
  const beyond = chiSquaredTail(z ** 2, 1) / 2;
  return z > 0 ? beyond : 1 - beyond;
}

function widthAround(centre: number, readings: readonly Estimate[], weights: readonly number[]): number {
  const outside = (reach: number) =>
    readings.reduce((sum, { mean, error }, at) => {
      const tails = normalTail((reach + centre - mean) / error) + normalTail((reach - centre + mean) / error);
      return sum + weights[at] * tails;
    }, 0);
  const allowed = 2 * normalTail(MATCHED_SIGMAS);
  const variance = readings.reduce(
    (sum, { mean, error }, at) => sum + weights[at] * (error ** 2 + (mean - centre) ** 2),
    0,
  );
  // Chebyshev's inequality bounds the reach.
  let [low, high] = [0, Math.sqrt(variance / allowed)];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (outside(middle) > allowed) low = middle;
    else high = middle;
  }
  return high / MATCHED_SIGMAS;
}
