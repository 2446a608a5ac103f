import { descend, dot, regress } from '@magnon/statistics';
import type { Decay } from './decay.js';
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
const SEARCH = { leastGain: 1e-3, mostSteps: 40 };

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
  const start = weigh(problem, data, ratesOf(problem, spacingsOf(rates)));
  if (start.chiSquared === Infinity) return start;
  return descend(start, {
    ...SEARCH,
    slopesAt: (spectrum) => slopesOf(problem, spectrum),
    moved(from, moves) {
      const scale = Math.min(1, LONGEST_MOVE / Math.max(...moves.map(Math.abs)));
      const spacings = spacingsOf(from.rates).map((spacing, pole) => spacing + scale * moves[pole]);
      return weigh(problem, data, ratesOf(problem, spacings));
    },
  });
}

/** Whether only its bound keeps a pole from coming closer to the one below. */
export const isOnBound = (problem: PoleProblem, { rates }: Spectrum, pole: number): boolean =>
  pole > 0 && Math.log(rates[pole] / rates[pole - 1]) < leastSpacing(problem, pole) + ON_BOUND;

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

/**
 * The whitened derivative of the model by each spacing, which moves its pole and all above it. It is zero for a spacing
 * that presses against its bound.
 */
function slopesOf(problem: PoleProblem, spectrum: Spectrum): number[][] {
  const { times, decay, whiten } = problem;
  const { rates, weights, residuals } = spectrum;
  const sums = times.map(() => 0);
  const slopes: number[][] = [];
  for (let pole = rates.length - 1; pole >= 0; pole--) {
    for (let row = 0; row < times.length; row++)
      sums[row] += weights[pole] * decay.slope(rates[pole], times[row]);
    const slope = whiten(sums);
    slopes.push(dot(slope, residuals) < 0 && isOnBound(problem, spectrum, pole) ? slope.fill(0) : slope);
  }
  return slopes.reverse();
}
