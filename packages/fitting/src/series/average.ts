import { bisect, chiSquaredTail, propagate, sum, sumOf, type Estimate } from '@magnon/statistics';
import { covarianceOf } from './fits.js';
import { normalized, wideningOf, type WeighedFits } from './select.js';

/**
 * The combined error is that of a normal distribution with the same central 90%, which is this many σ. The variance
 * would not do: fits of next to no weight, but of huge errors, dominate it.
 */
const MATCHED_SIGMAS = 1.645;
/** A fit with this many times the typical error would add only its noise to the mean. It still counts in the width. */
const USELESS_ERROR = 20;

/**
 * The weighted mean over the fits of Σ factor × a parameter: the limit (0), or a coefficient (1, …) that all fits have.
 * The sum is over independent series with the same forms, sizes and weights, and usually there is just one.
 *
 * Each fit gives a normal distribution, and the width of their weighted sum is the combined error. `error` is what the
 * points' errors give at fixed weights, widened by √(χ²/dof) if even the best fit is poor. `systematic` is the rest.
 * `influence` is the derivative by each point's value, one series after another.
 */
export function average(
  series: readonly WeighedFits[],
  factors: readonly number[],
  index = 0,
): { value: Required<Estimate>; influence: number[] } {
  const [{ trials, weights, shown, fixed }] = series;
  const points = series.flatMap((fits) => fits.points);
  const readings = trials.map((_, trial) => readingOf(series, factors, trial, index));
  const shares = fixed ? trials.map((trial) => Number(trial === shown)) : sharesInMean(readings, weights);
  const mean = sumOf(readings, ({ mean }, trial) => shares[trial] * mean);
  const influence = points.map((_, point) => sumOf(readings, (own, at) => shares[at] * own.influence[point]));

  const error = Math.hypot(
    ...series.map(({ points: own }, at) =>
      propagate(
        influence.slice(at * own.length, (at + 1) * own.length),
        covarianceOf(own, ({ error }) => error),
      ),
    ),
  );
  const values = points.map(({ value }) => value);
  // The fits' errors, and so the width, already hold the values' systematic errors as if they were independent.
  const held = Math.hypot(error, ...systematicShifts(influence, values));
  const truncation = Math.sqrt(Math.max(widthAround(mean, readings, weights) ** 2 - held ** 2, 0));
  const shift = sumOf(points, ({ shift = 0 }, point) => influence[point] * shift);
  const systematic = Math.hypot(truncation, carriedSystematic(influence, values), shift);
  return {
    value: { mean, error: Math.max(...series.map((fits) => wideningOf(fits.shown))) * error, systematic },
    influence,
  };
}

function readingOf(series: readonly WeighedFits[], factors: readonly number[], trial: number, index: number) {
  const terms = series.map(({ trials }) => Object.values(trials[trial].parameters)[index]);
  return {
    mean: sumOf(terms, ({ mean }, at) => factors[at] * mean),
    error: Math.hypot(...terms.map(({ error }, at) => factors[at] * error)),
    influence: series.flatMap(({ points, trials }, at) => {
      const fitted = trials[trial].influence[index];
      return points.map((_, point) => factors[at] * (fitted[point - points.length + fitted.length] ?? 0));
    }),
  };
}

const systematicShifts = (influence: readonly number[], values: readonly Estimate[]): number[] =>
  values.map(({ systematic = 0 }, point) => influence[point] * systematic);

/** How far a result moves if its values shift by their systematic errors: all together or each apart, whichever is more. */
export function carriedSystematic(influence: readonly number[], values: readonly Estimate[]): number {
  const shifts = systematicShifts(influence, values);
  return Math.max(Math.abs(sum(shifts)), Math.hypot(...shifts));
}

function sharesInMean(readings: readonly Estimate[], weights: readonly number[]): number[] {
  const typical = Math.exp(sumOf(readings, ({ error }, at) => weights[at] * Math.log(error)));
  return normalized(weights.map((weight, at) => (readings[at].error < USELESS_ERROR * typical ? weight : 0)));
}

/** The chance that a standard normal deviate exceeds z. */
function normalTail(z: number): number {
  const beyond = chiSquaredTail(z ** 2, 1) / 2;
  return z > 0 ? beyond : 1 - beyond;
}

/**
 * The combined error of a weighted sum of normal distributions. The distance of each from the centre is partly noise,
 * which its own error holds too. Taking that out would make errors 7% smaller, and too small where a term hides in noise.
 */
function widthAround(centre: number, readings: readonly Estimate[], weights: readonly number[]): number {
  const outside = (reach: number) =>
    sumOf(readings, ({ mean, error }, at) => {
      const tails = normalTail((reach + centre - mean) / error) + normalTail((reach - centre + mean) / error);
      return weights[at] * tails;
    });
  const allowed = 2 * normalTail(MATCHED_SIGMAS);
  const variance = sumOf(
    readings,
    ({ mean, error }, at) => weights[at] * (error ** 2 + (mean - centre) ** 2),
  );
  // Chebyshev's inequality bounds the reach.
  return bisect((reach) => outside(reach) > allowed, 0, Math.sqrt(variance / allowed)) / MATCHED_SIGMAS;
}
