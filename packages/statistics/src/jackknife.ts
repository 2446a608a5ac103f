import type { Estimate } from './estimate.js';
import { covariance, means, requireScatter, sum, weightsOf, type Sample } from './sample.js';

/**
 * Several functions of the column means, corrected for their bias of order 1/n, with their covariance.
 * A component that is not finite with some bin left out comes back as NaN; the others are unaffected.
 *
 * This is the delete-m jackknife. With θ the full estimate and θᵢ that without bin i, the pseudo-values
 * θ + (W − wᵢ)/wᵢ · (θ − θᵢ) behave as independent bins of weight wᵢ, where W = Σ wᵢ.
 */
export function jackknifeVector(
  sample: Sample,
  derive: (means: number[]) => number[],
): { estimates: Estimate[]; covariance: number[][] } {
  requireScatter(sample);
  const weights = weightsOf(sample);
  const total = sum(weights);
  const centre = means(sample);
  const full = [...derive([...centre])];
  const rows = sample.rows.map((row, bin) => {
    const leverage = (total - weights[bin]) / weights[bin];
    const without = derive(centre.map((mean, column) => mean - (row[column] - mean) / leverage));
    return full.map((value, i) => leverage * (value - without[i]));
  });
  const corrections = means({ rows, weights });
  const matrix = covariance({ rows, weights });
  return {
    estimates: full.map((value, i) => ({ mean: value + corrections[i], error: Math.sqrt(matrix[i][i]) })),
    covariance: matrix,
  };
}

/** A smooth function of the column means, corrected for bias, with its error. Not finite if `derive` ever is not. */
export function jackknife(sample: Sample, derive: (means: number[]) => number): Estimate {
  return jackknifeVector(sample, (values) => [derive(values)]).estimates[0];
}
