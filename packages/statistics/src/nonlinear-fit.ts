import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { goodnessOfFit, whitener, type Fit, type FitData } from './fit.js';
import { leastSquares } from './least-squares.js';
import { dot } from './sample.js';

/** A function to fit, with its gradient and the parameters to start from. */
export interface NonlinearModel {
  /** May return NaN where the parameters make no sense: the fit then takes a shorter step. */
  model(x: number, parameters: number[]): number;
  /** The derivative of the model by each parameter. */
  gradient(x: number, parameters: number[]): ArrayLike<number>;
  start: readonly number[];
}

/** A place in parameter space, with its whitened residuals and the columns of its whitened Jacobian. */
interface Point {
  parameters: number[];
  residuals: number[];
  jacobian: number[][];
}

interface Problem {
  residuals(parameters: number[]): number[];
  /** Undefined where the model or its gradient is not finite. */
  point(parameters: number[], residuals: number[]): Point | undefined;
}

/** The remaining Gauss–Newton step, in parameter errors, at which to stop, and up to which a fit is converged. */
const TARGET_STEP = 1e-4;
const CONVERGED_STEP = 1e-2;
const MOST_STEPS = 1000;
const DAMPING = { first: 1e-4, least: 1e-14, most: 1e10, up: 4, down: 5 };
/** While a step lowers χ² by more than this, the minimum is not worth testing for. */
const SMALL_GAIN = 0.1;

/**
 * Fits a model by Levenberg–Marquardt, to the minimum of χ² that lies downhill from `start`. It has converged
 * if the data fix every parameter there and a Gauss–Newton step would move none by 1% of its error.
 */
export function nonlinearFit(data: FitData, model: NonlinearModel): Fit {
  const problem = whitenedProblem(data, model);
  if (data.x.length < 2) throw new RangeError('A nonlinear fit needs at least 2 points.');
  const start = problem.point([...model.start], problem.residuals([...model.start]));
  if (!start)
    throw new RangeError(
      `The model or its gradient is not finite at the start, [${model.start.join(', ')}].`,
    );

  const { parameters, residuals, jacobian } = descend(problem, start);
  const linear = leastSquares(jacobian);
  const regular = linear?.covariance.every((row) => row.every(Number.isFinite)) ? linear : undefined;
  return {
    parameters,
    covariance:
      regular?.covariance ?? parameters.map((_, i) => parameters.map((_, j) => (i === j ? Infinity : 0))),
    ...goodnessOfFit(residuals, parameters.length),
    converged: regular !== undefined && regular.stepLength(residuals) < CONVERGED_STEP,
  };
}

/** The library's own `weights` enter its step and its χ² differently, so it only ever sees whitened data. */
function whitenedProblem(data: FitData, form: NonlinearModel): Problem {
  const whiten = whitener(data, form.start.length);
  return {
    residuals: (parameters) => whiten(data.x.map((x, i) => data.y[i] - form.model(x, parameters))),
    point(parameters, residuals) {
      const gradients = data.x.map((x) => Array.from(form.gradient(x, parameters)));
      const jacobian = parameters.map((_, j) => whiten(gradients.map((gradient) => gradient[j])));
      const finite = [residuals, ...jacobian].every((values) => Number.isFinite(dot(values, values)));
      return finite ? { parameters, residuals, jacobian } : undefined;
    },
  };
}

/** Left to iterate, the library walks on from uphill steps and cannot tell a minimum, so it gets one step at a time. */
function descend(problem: Problem, start: Point): Point {
  let point = start;
  let damping = DAMPING.first;
  let norms = start.parameters.map(() => 0);
  for (let step = 0; step < MOST_STEPS && damping < DAMPING.most; step++) {
    // The largest length each column has had, so that a parameter that loses its effect does not run away.
    norms = point.jacobian.map((column, j) => Math.max(norms[j], Math.sqrt(dot(column, column))));
    const next = dampedStep(problem, point, norms, damping);
    damping = next ? Math.max(damping / DAMPING.down, DAMPING.least) : damping * DAMPING.up;
    const gain = next ? dot(point.residuals, point.residuals) - dot(next.residuals, next.residuals) : 0;
    point = next ?? point;
    if ((next || step === 0) && gain < SMALL_GAIN && isMinimum(point)) break;
  }
  return point;
}

function isMinimum({ jacobian, residuals }: Point): boolean {
  return (leastSquares(jacobian)?.stepLength(residuals) ?? Infinity) < TARGET_STEP;
}

/** One step, in shifts of the parameters scaled by `norms`. Undefined unless it lowers χ². */
function dampedStep(problem: Problem, from: Point, norms: number[], damping: number): Point | undefined {
  const units = norms.map((norm) => (norm > 0 ? 1 / norm : 0));
  const shifted = (shifts: number[]) => from.parameters.map((value, j) => value + shifts[j] * units[j]);
  const isShift = (shifts: number[]) => shifts.some((shift) => shift !== 0);
  let trial = from.residuals;
  const { parameterValues } = levenbergMarquardt(
    { x: from.residuals.map((_, i) => i), y: from.residuals.map(() => 0) },
    (shifts) => {
      trial = isShift(shifts) ? problem.residuals(shifted(shifts)) : from.residuals;
      return (i) => -trial[i];
    },
    {
      initialValues: units.map(() => 0),
      jacobianFunction: () => (i) => from.jacobian.map((column, j) => column[i] * units[j]),
      minValues: units.map(() => -Infinity),
      maxValues: units.map(() => Infinity),
      damping,
      maxIterations: 1,
      errorTolerance: 0,
    },
  );
  return isShift(parameterValues) ? problem.point(shifted(parameterValues), trial) : undefined;
}
