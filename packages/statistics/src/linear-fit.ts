import { goodnessOfFit, whitener, type Fit, type FitData } from './fit.js';
import { leastSquares } from './least-squares.js';
import { sum } from './sample.js';

/** A fit that is linear in its parameters, and so in the data. */
export interface LinearFit extends Fit {
  /** `influence[j][i]` is ∂ parameter j / ∂ y of point i. */
  influence: number[][];
}

/** Fits y = Σ pⱼ basisⱼ(x) by weighted least squares. Throws a RangeError if the points do not fix every pⱼ. */
export function linearFit(data: FitData, basis: readonly ((x: number) => number)[]): LinearFit {
  const whiten = whitener(data, basis.length);
  const columns = basis.map((term) => data.x.map((x) => term(x)));
  const bad = columns.findIndex((column) => !column.every(Number.isFinite));
  if (bad >= 0) throw new RangeError(`Term ${bad} of the fit is not finite at every point.`);
  const problem = leastSquares(columns.map(whiten));
  if (!problem)
    throw new RangeError('The terms of the fit are not independent at these points; use fewer terms.');

  const parameters = problem.solve(whiten(data.y));
  const residuals = whiten(
    data.y.map((y, i) => y - sum(columns.map((column, j) => parameters[j] * column[i]))),
  );
  const responses = data.y.map((_, point) =>
    problem.solve(whiten(data.y.map((_, i) => (i === point ? 1 : 0)))),
  );
  return {
    parameters,
    covariance: problem.covariance,
    ...goodnessOfFit(residuals, basis.length),
    converged: true,
    influence: parameters.map((_, j) => responses.map((response) => response[j])),
  };
}
