import { goodnessOfFit, whitener, type Fit, type FitData } from './fit.js';
import { covarianceOf, INDEPENDENT, influenceOf, regressAll } from './least-squares.js';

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
  const design = columns.map(whiten);
  const [covariance, influence] = [covarianceOf(design), influenceOf(design, whiten)];
  if (!covariance || !influence)
    throw new RangeError('The terms of the fit are not independent at these points; use fewer terms.');
  const [{ coefficients: parameters, residuals }] = regressAll(design, [whiten(data.y)], INDEPENDENT.least);
  return { parameters, covariance, ...goodnessOfFit(residuals, basis.length), converged: true, influence };
}
