// The tensor C of c(n)² = n·C·n, from the velocities of its components.
import { carriedSystematic } from '@magnon/fitting';
import { InputError, type Directions } from '@magnon/lattice';
import { dot, propagate, sumOf, type Estimate } from '@magnon/statistics';
import { SIGMAS } from '../../../shared/estimators/estimates.js';
import type { DirectedVelocity } from '../method.js';

type Vector = readonly number[];

/** Each round of rotations squares what is left off the diagonal. */
const ROUNDS = 5;
/** What a cell that is written with four digits leaves of an entry that its symmetry forbids. */
const ROUNDING = 1e-4;

/** left·C·right is the sum of these, each times the square of a component's velocity. */
export const factorsOf = ({ components }: Directions, left: Vector, right = left): number[] =>
  components.map(({ tensor }) => sumOf(tensor, (line, at) => left[at] * dot(line, right)));

/** The velocities along the principal axes, and their geometric mean. `covariance` is that of the components' `values`. */
export function principalVelocities(
  directions: Directions,
  values: readonly Estimate[],
  covariance: readonly Vector[],
): { velocities: DirectedVelocity[]; meanVelocity: Estimate } {
  if (values.length === 1) {
    const [velocity] = values;
    return {
      velocities: directions.axes.map((direction) => ({ direction, velocity })),
      meanVelocity: velocity,
    };
  }
  const estimateOf = (mean: number, gradient: Vector): Estimate => ({
    mean,
    error: propagate(gradient, covariance),
    ...(values.some(({ systematic }) => systematic !== undefined) && {
      systematic: carriedSystematic(gradient, values),
    }),
  });
  function entry(left: Vector, right = left) {
    const factors = factorsOf(directions, left, right);
    const gradient = values.map(({ mean }, at) => 2 * mean * factors[at]);
    return {
      gradient,
      ...estimateOf(
        sumOf(values, ({ mean }, at) => mean ** 2 * factors[at]),
        gradient,
      ),
    };
  }

  const axes = principalAxes(directions.axes, entry);
  const squares = axes.map((axis) => entry(axis));
  if (!squares.every(({ mean }) => mean > 0))
    throw new InputError('The runs are too short to show the principal axes; use more sweeps or time.');
  const mean = Math.exp(sumOf(squares, (square) => Math.log(square.mean)) / (2 * axes.length));
  return {
    velocities: squares.map((square, at) => {
      const root = Math.sqrt(square.mean);
      return {
        direction: axes[at],
        velocity: estimateOf(
          root,
          square.gradient.map((slope) => slope / (2 * root)),
        ),
      };
    }),
    meanVelocity: estimateOf(
      mean,
      values.map(
        (_, at) => (mean / (2 * axes.length)) * sumOf(squares, (own) => own.gradient[at] / own.mean),
      ),
    ),
  };
}

/**
 * Jacobi's rotations, each by at most 45°. Two axes whose plane shows no anisotropy stay as they are: they would turn
 * to where the noise is largest, and so have velocities that differ by more than their errors.
 */
function principalAxes(start: readonly Vector[], entry: (left: Vector, right: Vector) => Estimate): Vector[] {
  const axes = [...start];
  const isSeen = ({ mean, error, systematic = 0 }: Estimate) =>
    Math.abs(mean) > SIGMAS * Math.hypot(error, systematic);
  const pairs = axes.flatMap((_, second) => axes.slice(0, second).map((_, first) => [first, second]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [first, second] of pairs) {
      const [left, right] = [axes[first], axes[second]];
      const mix = (ofLeft: number, ofRight: number) =>
        left.map((own, at) => ofLeft * own + ofRight * right[at]);
      const [across, difference] = [entry(left, right), entry(mix(1, 1), mix(1, -1))];
      const vanishes = Math.abs(across.mean) < ROUNDING * entry(left, left).mean;
      if (vanishes || !(isSeen(across) || isSeen(difference))) continue;
      const angle = Math.atan((2 * across.mean) / difference.mean) / 2;
      axes[first] = mix(Math.cos(angle), Math.sin(angle));
      axes[second] = mix(-Math.sin(angle), Math.cos(angle));
    }
  }
  return axes;
}
