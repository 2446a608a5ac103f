import { descend } from './descent.js';
import { goodnessOfFit, whitener, type Fit, type FitData } from './fit.js';
import { covarianceOf, INDEPENDENT, regressAll } from './least-squares.js';
import { dot } from './sample.js';

/** A function to fit, with its gradient and the parameters to start from. */
export interface NonlinearModel {
  /** May return NaN where the parameters make no sense: the fit then takes a shorter step. */
  model(x: number, parameters: number[]): number;
  /** The derivative of the model by each parameter. */
  gradient(x: number, parameters: number[]): ArrayLike<number>;
  start: readonly number[];
}

/** The remaining Gauss–Newton step, in parameter errors, up to which a fit is converged. */
const CONVERGED_STEP = 1e-2;
const SEARCH = { leastGain: 1e-16, mostSteps: 1000 };

/**
 * Fits a model by Levenberg–Marquardt, to the minimum of χ² that lies downhill from `start`. It has converged
 * if the data fix every parameter there and a Gauss–Newton step would move none by 1% of its error.
 */
export function nonlinearFit(data: FitData, model: NonlinearModel): Fit {
  const whiten = whitener(data, model.start.length);
  if (data.x.length < 2) throw new RangeError('A nonlinear fit needs at least 2 points.');
  /** `norms` are the largest lengths that the columns have had, so that a parameter which loses its effect does not run away. */
  function placeAt(parameters: number[], norms = parameters.map(() => Number.MIN_VALUE)) {
    const residuals = whiten(data.x.map((x, i) => data.y[i] - model.model(x, parameters)));
    const gradients = data.x.map((x) => Array.from(model.gradient(x, parameters)));
    const jacobian = parameters.map((_, j) => whiten(gradients.map((gradient) => gradient[j])));
    const lengths = jacobian.map((column, j) => Math.max(norms[j], Math.sqrt(dot(column, column))));
    const chiSquared = lengths.every(Number.isFinite) ? dot(residuals, residuals) : NaN;
    return { parameters, residuals, jacobian, norms: lengths, chiSquared };
  }
  const start = placeAt([...model.start]);
  if (!Number.isFinite(start.chiSquared))
    throw new RangeError(
      `The model or its gradient is not finite at the start, [${model.start.join(', ')}].`,
    );
  const { parameters, residuals, jacobian } = descend(start, {
    ...SEARCH,
    slopesAt: ({ jacobian, norms }) => jacobian.map((column, j) => column.map((value) => value / norms[j])),
    moved: ({ parameters, norms }, shifts) =>
      placeAt(
        parameters.map((value, j) => value + shifts[j] / norms[j]),
        norms,
      ),
  });
  const covariance = covarianceOf(jacobian);
  const isRegular = covariance !== undefined && covariance.flat().every(Number.isFinite);
  const [{ residuals: left }] = regressAll(jacobian, [residuals], INDEPENDENT.least);
  const step = Math.hypot(...residuals.map((value, i) => value - left[i]));
  return {
    parameters,
    covariance: isRegular
      ? covariance
      : parameters.map((_, i) => parameters.map((_, j) => (i === j ? Infinity : 0))),
    ...goodnessOfFit(residuals, parameters.length),
    converged: isRegular && step < CONVERGED_STEP,
  };
}
