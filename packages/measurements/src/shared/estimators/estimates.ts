// Arithmetic with errors, to first order.
import { linearFit, sum, zScore, type Estimate, type LinearFit } from '@magnon/statistics';

/** A difference of more standard errors than this is significant. */
export const SIGMAS = 3;

export const differ = (left: Estimate, right: Estimate | number): boolean =>
  Math.abs(zScore(left, right)) > SIGMAS;

/** A function of a value, from its `mean` and its `slope` there. */
export const mapped = ({ error, systematic }: Estimate, mean: number, slope: number): Estimate => ({
  mean,
  error: Math.abs(slope) * error,
  ...(systematic !== undefined && { systematic: Math.abs(slope) * systematic }),
});

export const scaled = (value: Estimate, factor: number): Estimate =>
  mapped(value, factor * value.mean, factor);

export const raised = (value: Estimate, power: number): Estimate =>
  mapped(value, value.mean ** power, power * value.mean ** (power - 1));

/** The statistical errors have this `covariance`, and the systematic ones count as independent. */
export function quotient(above: Estimate, below: Estimate, covariance: number): Estimate {
  const mean = above.mean / below.mean;
  const error = Math.sqrt(above.error ** 2 + (mean * below.error) ** 2 - 2 * mean * covariance);
  const systematic = Math.hypot(above.systematic ?? 0, mean * (below.systematic ?? 0));
  return mapped({ mean, error, systematic }, mean, 1 / below.mean);
}

/** Weighs independent values by their inverse variances. One that is exact stands alone. */
export function weightedMean(values: readonly Estimate[]): Estimate {
  const total = sum(values.map(({ error }) => error ** -2));
  const mean = sum(values.map(({ mean, error }) => mean / error ** 2 / total));
  return values.find(({ error }) => error === 0) ?? { mean, error: total ** -0.5 };
}

/** The parameters are the coefficients of 1, x, x², …. */
export const fitPolynomial = (x: readonly number[], values: readonly Estimate[], degree: number): LinearFit =>
  linearFit(
    { x, y: values.map(({ mean }) => mean), errors: values.map(({ error }) => error) },
    Array.from({ length: degree + 1 }, (_, power) => (at) => at ** power),
  );

export const polynomialAt = (coefficients: readonly number[], x: number): number =>
  sum(coefficients.map((coefficient, power) => coefficient * x ** power));
