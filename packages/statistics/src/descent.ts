import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { triangleOf } from './least-squares.js';
import { dot, sumOf } from './sample.js';

/** Some parameters, with data minus model there, whitened. χ² is not finite where they are not allowed. */
interface Place {
  readonly residuals: readonly number[];
  readonly chiSquared: number;
  /** The model's whitened terms whose weights are no parameters, since they are fitted anew at each place. */
  readonly columns?: readonly (readonly number[])[];
}

/** How a model depends on its parameters, and when to stop. */
interface Descent<At> {
  /** The whitened derivative of the model by each parameter. */
  slopesAt(place: At): readonly (readonly number[])[];
  /** It may shorten the step, or hold it within bounds. */
  moved(from: At, shifts: readonly number[]): At;
  /** The search ends once a step promises to lower χ² by less. */
  readonly leastGain: number;
  readonly mostSteps: number;
}

/** Below `least` of the squared slopes, the damping would be lost in the rounding of the normal equations. */
const DAMPING = { first: 1e-2, factor: 10, least: 1e-15, most: 1e8 };

/**
 * The minimum of χ² downhill from `start`, by Levenberg–Marquardt. Left to iterate, the library walks on from uphill
 * steps and cannot tell a minimum, so it gets one step at a time.
 */
export function descend<At extends Place>(start: At, descent: Descent<At>): At {
  const { slopesAt, moved, leastGain, mostSteps } = descent;
  const reduce = (place: At) => triangleOf([...slopesAt(place), place.residuals], place.columns);
  let [best, triangle, damping] = [start, reduce(start), DAMPING.first];
  for (let step = 0; step < mostSteps && damping < DAMPING.most; step++) {
    const shifts = dampedStep(triangle, damping, leastGain);
    if (!shifts) break;
    const next = moved(best, shifts);
    const isBetter = next.chiSquared < best.chiSquared;
    damping *= isBetter ? 1 / DAMPING.factor : DAMPING.factor;
    if (isBetter) [best, triangle] = [next, reduce(next)];
  }
  return best;
}

/**
 * One step, unless it promises too little. The library's time goes with the number of points, so it gets the triangle
 * of the slopes and the residuals in place of these themselves.
 */
function dampedStep(triangle: readonly number[][], damping: number, leastGain: number): number[] | undefined {
  const count = triangle.length - 1;
  const y = triangle.map((row, at) => (at < count ? row[count] : 0));
  // No step gains more than an undamped one.
  if (!(dot(y, y) >= leastGain)) return undefined;
  const initialValues = y.slice(1).fill(0);
  const squares = triangle.reduce((total, row) => total + dot(row, row) - row[count] ** 2, 0);
  const { parameterValues: shifts } = levenbergMarquardt(
    { x: y.map((_, row) => row), y },
    (trial) => (row) => dot(trial, triangle[row]),
    {
      initialValues,
      jacobianFunction: () => (row) => triangle[row],
      minValues: initialValues.map(() => -Infinity),
      maxValues: initialValues.map(() => Infinity),
      damping: Math.max(damping, DAMPING.least * squares),
      maxIterations: 1,
      errorTolerance: 0,
    },
  );
  const gain = sumOf(triangle, (row, at) => y[at] * dot(shifts, row));
  return gain >= leastGain ? shifts : undefined;
}
