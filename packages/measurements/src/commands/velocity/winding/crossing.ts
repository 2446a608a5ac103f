import { propagate, type Estimate, type Finding, type LinearFit } from '@magnon/statistics';
import { fitPolynomial, polynomialAt } from '../../../shared/estimators/estimates.js';
import type { Noise } from '../directions/noise.js';
import { isResolved, type WindingPoint } from './point.js';

/** Where ⟨W_x²⟩ = ⟨W_τ²⟩. */
export interface Crossing {
  readonly betaStar: Estimate;
  /** ⟨W²⟩ there. */
  readonly windingSquared: Estimate;
  /** d ln(⟨W_x²⟩/⟨W_τ²⟩)/d ln β there. */
  readonly slope: Estimate;
  /** The fitted ln(⟨W_x²⟩/⟨W_τ²⟩) at any β. */
  readonly logRatioAt: (beta: number) => number;
  /** The chance of a χ² at least as large as the fit's. */
  readonly probability: number;
  /** Of ln β*. */
  readonly noise: Noise;
  /** The point that gives most of the variance of β*. */
  readonly leading: WindingPoint;
  /** The findings of the points that the error of β* rests on. */
  readonly findings: readonly Finding[];
}

/** A point that gives less of the variance of β* than this cannot spoil its error bar. */
const NEGLIGIBLE_VARIANCE = 0.1;

/**
 * Fits ln(⟨W_x²⟩/⟨W_τ²⟩) with a parabola in ln β, or a line through two points, and solves for its zero. Undefined
 * if fewer than two β are resolved or the ratio does not rise with β.
 */
export function solveCrossing(given: readonly WindingPoint[]): Crossing | undefined {
  const points = given.filter(isResolved);
  const temperatures = new Set(points.map(({ beta }) => beta)).size;
  if (temperatures < 2) return undefined;
  const origin = points.reduce((sum, { beta }) => sum + Math.log(beta), 0) / points.length;
  const offsets = points.map(({ beta }) => Math.log(beta) - origin);
  const fitOf = (name: 'logRatio' | 'windingSquared', degree: number) =>
    fitPolynomial(
      offsets,
      points.map((point) => point[name]),
      degree,
    );

  // Noise can bend a parabola clear of zero, and then only a line is left.
  for (let degree = Math.min(2, temperatures - 1); degree > 0; degree--) {
    const fit = fitOf('logRatio', degree);
    const [constant, linear, quadratic = 0] = fit.parameters;
    const slope = Math.sqrt(linear ** 2 - 4 * constant * quadratic);
    const root = (-2 * constant) / (linear + slope);
    if (!(linear > 0 && slope > 0 && Math.abs(root) < 1)) continue;
    const beta = Math.exp(origin + root);
    const { error } = valueAt(fit, root);
    const influence = points.map((_, point) =>
      fit.influence.reduce((sum, row, power) => sum + row[point] * root ** power, 0),
    );
    const variances = points.map(({ logRatio }, point) => ((influence[point] * logRatio.error) / error) ** 2);
    return {
      betaStar: { mean: beta, error: (beta * error) / slope },
      windingSquared: valueAt(fitOf('windingSquared', degree), root),
      slope: { mean: slope, error: propagate([0, 1, 2 * root].slice(0, degree + 1), fit.covariance) },
      logRatioAt: (at) => valueAt(fit, Math.log(at) - origin).mean,
      probability: fit.probability,
      noise: points.map(({ record, fluctuations }, at) => ({
        record,
        fluctuations,
        factor: -influence[at] / slope,
      })),
      leading: points[variances.indexOf(Math.max(...variances))],
      findings: points.flatMap(({ findings }, point) =>
        variances[point] > NEGLIGIBLE_VARIANCE ? findings : [],
      ),
    };
  }
  return undefined;
}

function valueAt({ parameters, covariance }: LinearFit, x: number): Estimate {
  const powers = parameters.map((_, power) => x ** power);
  return { mean: polynomialAt(parameters, x), error: propagate(powers, covariance) };
}
