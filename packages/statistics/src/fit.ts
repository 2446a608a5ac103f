import { CholeskyDecomposition } from 'ml-matrix';
import { chiSquaredTail } from './distributions.js';
import { dot } from './sample.js';

/** Points to fit, with either independent standard errors or the covariance of y, which takes precedence. */
export interface FitData {
  x: readonly number[];
  y: readonly number[];
  errors?: readonly number[];
  covariance?: readonly (readonly number[])[];
}

/** The result of a least-squares fit. */
export interface Fit {
  parameters: number[];
  /** From the data's errors alone: not rescaled by χ²/dof. The diagonal is infinite if the fit is singular. */
  covariance: number[][];
  chiSquared: number;
  degreesOfFreedom: number;
  /** The chance of a χ² at least this large if the model is right. */
  probability: number;
  /** Data minus model, whitened: their squares add up to χ². */
  residuals: number[];
  converged: boolean;
}

/** A point must keep this fraction of its error once the points before it are known. */
const SMALLEST_PIVOT = 1e-7;

/** Checks the data and returns the linear map that makes their errors independent and of size 1. */
export function whitener(data: FitData, parameters: number): (values: readonly number[]) => number[] {
  checkPoints(data, parameters);
  const errors = errorsOf(data);
  const scale = (values: readonly number[]) => values.map((value, i) => value / errors[i]);
  if (data.covariance === undefined) return scale;
  const lower = correlationFactor(data.covariance, errors);
  return (values) => {
    const white = scale(values);
    for (let i = 0; i < white.length; i++) {
      const row = lower[i];
      let value = white[i];
      for (let j = 0; j < i; j++) value -= row[j] * white[j];
      white[i] = value / row[i];
    }
    return white;
  };
}

export function goodnessOfFit(residuals: number[], parameters: number) {
  const chiSquared = dot(residuals, residuals);
  const degreesOfFreedom = residuals.length - parameters;
  return {
    chiSquared,
    degreesOfFreedom,
    probability: chiSquaredTail(chiSquared, degreesOfFreedom),
    residuals,
  };
}

function checkPoints({ x, y }: FitData, parameters: number): void {
  if (x.length !== y.length)
    throw new RangeError(`The fit has ${x.length} values of x but ${y.length} of y.`);
  if (parameters === 0) throw new RangeError('A fit needs at least one parameter.');
  if (x.length < parameters) throw new RangeError(`${x.length} points cannot fix ${parameters} parameters.`);
  const bad = x.findIndex((value, i) => !Number.isFinite(value) || !Number.isFinite(y[i]));
  if (bad >= 0) throw new RangeError(`Point ${bad} of the fit, (${x[bad]}, ${y[bad]}), is not finite.`);
}

function errorsOf({ y, errors, covariance }: FitData): readonly number[] {
  if (covariance?.some((row) => row.length !== y.length)) {
    throw new RangeError(`The covariance of ${y.length} points must be ${y.length} × ${y.length}.`);
  }
  const result = covariance?.map((row, i) => Math.sqrt(row[i])) ?? errors;
  if (result?.length !== y.length)
    throw new RangeError('A fit needs an error for each point, or their covariance.');
  const bad = result.findIndex((error) => !(error > 0 && error < Infinity));
  if (bad >= 0)
    throw new RangeError(`Point ${bad} of the fit has error ${result[bad]}; it must be positive and finite.`);
  return result;
}

/** The Cholesky factor of the correlation matrix, symmetrized because the library tolerates no rounding. */
function correlationFactor(
  covariance: readonly (readonly number[])[],
  errors: readonly number[],
): number[][] {
  const correlation = covariance.map((row, i) =>
    row.map((value, j) => (value + covariance[j][i]) / (2 * (errors[i] * errors[j]))),
  );
  if (correlation.every((row) => row.every(Number.isFinite))) {
    const lower = new CholeskyDecomposition(correlation).lowerTriangularMatrix.to2DArray();
    if (lower.every((row, i) => row[i] > SMALLEST_PIVOT)) return lower;
  }
  throw new RangeError(
    'The covariance of the points is not positive definite; use more bins or fewer points.',
  );
}
