import type { Decay } from './decay.js';
import { dot, regress } from './regression.js';
import type { Whitening } from './whitening.js';

/** What stays the same between the fits to all resamples of one correlator. */
export interface PoleProblem {
  readonly times: readonly number[];
  readonly decay: Decay;
  readonly whiten: Whitening;
  /** The least ratio of the second pole to the lowest. Without one, noise splits the lowest pole in two. */
  readonly separation: number;
}

/** G(t) = Σ_i weight_i × decay(rate_i, t), lowest rate first, fitted to some data. */
export interface Spectrum {
  readonly rates: readonly number[];
  readonly weights: readonly number[];
  /** Infinite unless all weights are positive. */
  readonly chiSquared: number;
  /** Each pole's decay, and data minus fit, both whitened. */
  readonly columns: readonly number[][];
  readonly residuals: readonly number[];
}

/** Bounds on the ratio of neighbouring poles. */
const HIGHER_SEPARATION = 1.2;
const WIDEST_SEPARATION = 1000;
const ON_BOUND = 1e-9;
const LONGEST_MOVE = 0.7;
const MOST_STEPS = 40;
const SETTLED_GAIN = 1e-3;
const DAMPING = { first: 1e-2, factor: 10, most: 1e8 };

/** The best weights for given rates. `data` is whitened. */
export function weigh(problem: PoleProblem, data: readonly number[], rates: readonly number[]): Spectrum {
  const { times, decay, whiten } = problem;
  const columns = rates.map((rate) => {
    const values: number[] = [];
    for (let row = 0; row < times.length; row++) values.push(decay.value(rate, times[row]));
    return whiten(values);
  });
  const { coefficients: weights, residuals, misfit } = regress(columns, data);
  const chiSquared = weights.every((weight) => weight > 0) ? misfit : Infinity;
  return { rates, weights, chiSquared, columns, residuals };
}

/**
 * The minimum of χ² downhill from `rates`, by variable projection: Levenberg–Marquardt moves the logarithms of the
 * poles' ratios, within their bounds, and the weights follow.
 */
export function relax(problem: PoleProblem, data: readonly number[], rates: readonly number[]): Spectrum {
  let best = weigh(problem, data, ratesOf(problem, spacingsOf(rates)));
  let damping = DAMPING.first;
  let slopes = slopesOf(problem, best);
  for (let step = 0; step < MOST_STEPS && damping < DAMPING.most && best.chiSquared < Infinity; step++) {
    const { rates, gain } = propose(problem, best, slopes, damping);
    if (gain < SETTLED_GAIN) break;
    const next = weigh(problem, data, rates);
    const better = next.chiSquared < best.chiSquared;
    damping *= better ? 1 / DAMPING.factor : DAMPING.factor;
    if (better) [best, slopes] = [next, slopesOf(problem, next)];
  }
  return best;
}

/** Whether only its bound keeps the second pole from coming closer to the lowest. */
export const isOnBound = (problem: PoleProblem, { rates }: Spectrum): boolean =>
  spacingsOf(rates)[1] < leastSpacing(problem, 1) + ON_BOUND;

const spacingsOf = (rates: readonly number[]): number[] =>
  rates.map((rate, pole) => Math.log(pole === 0 ? rate : rate / rates[pole - 1]));

const leastSpacing = ({ separation }: PoleProblem, pole: number): number =>
  pole === 0 ? -Infinity : Math.log(pole === 1 ? separation : HIGHER_SEPARATION);

function ratesOf(problem: PoleProblem, spacings: readonly number[]): number[] {
  let sum = 0;
  return spacings.map((spacing, pole) => {
    sum +=
      pole === 0
        ? spacing
        : Math.min(Math.log(WIDEST_SEPARATION), Math.max(leastSpacing(problem, pole), spacing));
    return Math.exp(sum);
  });
}

/** The whitened derivative of the model by each spacing, which moves its pole and all above it. */
function slopesOf({ times, decay, whiten }: PoleProblem, { rates, weights }: Spectrum): number[][] {
  const sums = times.map(() => 0);
  return rates
    .toReversed()
    .map((rate, index) => {
      const weight = weights[rates.length - 1 - index];
      for (let row = 0; row < times.length; row++) sums[row] += weight * decay.slope(rate, times[row]);
      return whiten(sums);
    })
    .reverse();
}

/** A damped Gauss–Newton step, and the fall of χ² that it promises. */
function propose(problem: PoleProblem, from: Spectrum, slopes: readonly number[][], damping: number) {
  const { rates, columns, residuals } = from;
  const spacings = spacingsOf(rates);
  const isBlocked = (pole: number) =>
    spacings[pole] < leastSpacing(problem, pole) + ON_BOUND && dot(slopes[pole], residuals) < 0;
  const padding = rates.map(() => 0);
  const { coefficients, misfit } = regress(
    [
      ...columns.map((column) => column.concat(padding)),
      ...slopes.map((slope, pole) =>
        (isBlocked(pole) ? slope.map(() => 0) : slope).concat(padding.with(pole, Math.sqrt(damping))),
      ),
    ],
    residuals.concat(padding),
  );
  const moves = coefficients.slice(rates.length);
  const scale = Math.min(1, LONGEST_MOVE / Math.max(...moves.map(Math.abs)));
  return {
    rates: ratesOf(
      problem,
      spacings.map((spacing, pole) => spacing + scale * moves[pole]),
    ),
    gain: dot(residuals, residuals) - misfit,
  };
}
