import type { Estimate } from './estimate.js';
import { cpuResampler, type ResampleOptions, type Resampler } from './resampler.js';
import { estimateMean, means, type Sample } from './sample.js';

/**
 * A function of the column means, with its standard deviation over resamples of the bins as the error.
 * `values` holds the function on every resample. None is dropped: if one is not finite, neither is the error.
 */
export async function bootstrap(
  sample: Sample,
  derive: (means: number[]) => number,
  { resampler = cpuResampler, ...options }: ResampleOptions & { resampler?: Resampler },
): Promise<Estimate & { values: number[] }> {
  const mean = derive(means(sample));
  const values = (await resampler.resample(sample, options)).map((row) => derive(Array.from(row)));
  const { error } = estimateMean({ rows: values.map((value) => [value]) }, 0);
  return { mean, error: error * Math.sqrt(values.length), values };
}
