// Two directions that are measured in the same runs have errors that are correlated.
import type { RunRecord } from '@magnon/engine';
import { covariance, sumOf, type Estimate, type Series } from '@magnon/statistics';
import { sampleOf } from '../../../shared/estimators/derived.js';

/** To first order, a value's noise is the sum over runs of `factor` times the mean of `fluctuations`; see `linearize`. */
export type Noise = readonly {
  readonly record: RunRecord;
  readonly fluctuations: Series;
  readonly factor: number;
}[];

export const scaledNoise = (noise: Noise, by: number): Noise =>
  noise.map((term) => ({ ...term, factor: by * term.factor }));

/** The covariance of values, from their errors and the correlations of their noises. */
export function covarianceOf(values: readonly Estimate[], noises: readonly Noise[]): number[][] {
  if (values.length === 1) return [[values[0].error ** 2]];
  const raw = noises.map((left) => noises.map((right) => shared(left, right)));
  const scales = values.map(({ error }, at) => error / Math.sqrt(raw[at][at]));
  return raw.map((line, row) => line.map((entry, column) => entry * scales[row] * scales[column]));
}

const shared = (left: Noise, right: Noise): number =>
  sumOf(left, ({ record, fluctuations, factor }) => {
    const other = right.find((term) => term.record === record);
    if (!other) return 0;
    const both = fluctuations.map(({ rows, weights }, chain) => ({
      rows: rows.map((row, bin) => [row[0], other.fluctuations[chain].rows[bin][0]]),
      weights,
    }));
    return factor * other.factor * covariance(sampleOf(both))[0][1];
  });
