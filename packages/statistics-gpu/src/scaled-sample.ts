import { means, type Sample } from '@magnon/statistics';

/** A sample in the form that single precision can hold: x = centre + scale · value / weight. */
export interface ScaledSample {
  centre: number[];
  scales: number[];
  weights: Float64Array;
  /** Row-major weighted deviations from the mean, with each column's largest scaled to 1. */
  values: Float32Array;
}

export function scaleSample(sample: Sample): ScaledSample {
  const { rows } = sample;
  const centre = means(sample);
  const weights = Float64Array.from(rows, (_, bin) => sample.weights?.[bin] ?? 1);
  const deviation = (bin: number, column: number) => weights[bin] * (rows[bin][column] - centre[column]);
  const scales = centre.map(() => 0);
  for (let bin = 0; bin < rows.length; bin++) {
    for (let column = 0; column < scales.length; column++) {
      scales[column] = Math.max(scales[column], Math.abs(deviation(bin, column)));
    }
  }
  const values = new Float32Array(rows.length * scales.length);
  for (let bin = 0; bin < rows.length; bin++) {
    for (let column = 0; column < scales.length; column++) {
      // A constant column has scale 0, and one that is not finite has NaN: both come back through the scale.
      values[bin * scales.length + column] = deviation(bin, column) / scales[column] || 0;
    }
  }
  return { centre, scales, weights, values };
}
