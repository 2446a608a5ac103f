import { seededGenerator } from './random.js';
import { means, requireScatter, weightsOf, type Sample } from './sample.js';

/** How many bootstrap resamples to draw, and with which seed. */
export interface ResampleOptions {
  /** The number of resamples, at least 2. A bootstrap error is itself uncertain by 1/√(2 · resamples). */
  resamples: number;
  /** An integer that fixes the draws. */
  seed: number;
}

/** Computes the weighted column means of each resample that `drawResamples` yields. */
export interface Resampler {
  resample(sample: Sample, options: ResampleOptions): Promise<Float64Array[]>;
}

/**
 * Yields, for each resample, how often each bin is drawn. The array is reused: copy it to keep it.
 * A resample draws n − 1 of the n bins, which makes the variance of a mean unbiased.
 */
export function drawResamples(sample: Sample, { resamples, seed }: ResampleOptions): Iterable<Uint32Array> {
  requireScatter(sample);
  if (!Number.isInteger(resamples) || resamples < 2) {
    throw new RangeError(`A bootstrap needs a whole number of resamples, at least 2; got ${resamples}.`);
  }
  const generator = seededGenerator(seed);
  const counts = new Uint32Array(sample.rows.length);
  function draw(): Uint32Array {
    const binsPerWord = counts.length / 2 ** 32;
    counts.fill(0);
    for (let i = 1; i < counts.length; i++) counts[((generator.next() >>> 0) * binsPerWord) | 0]++;
    return counts;
  }
  return {
    *[Symbol.iterator]() {
      for (let i = 0; i < resamples; i++) yield draw();
    },
  };
}

/** The resampler in plain JavaScript and double precision. */
export const cpuResampler: Resampler = {
  async resample(sample, options) {
    const draws = drawResamples(sample, options);
    const weights = Float64Array.from(weightsOf(sample));
    const centre = means(sample);
    const centred = sample.rows.map((row) =>
      Float64Array.from(centre.map((mean, column) => row[column] - mean)),
    );
    return Array.from(draws, (counts) => resampleMeans(counts, weights, centred, centre));
  },
};

function resampleMeans(
  counts: Uint32Array,
  weights: Float64Array,
  centred: Float64Array[],
  centre: number[],
) {
  const sums = new Float64Array(centre.length);
  const last = counts.length - 1;
  const weightAt = (bin: number) => (bin <= last ? counts[bin] * weights[bin] : 0);
  let total = 0;
  // Four bins at a time, which saves three quarters of the loads and stores of the sums.
  for (let bin = 0; bin <= last; bin += 4) {
    const firstWeight = weightAt(bin);
    const secondWeight = weightAt(bin + 1);
    const thirdWeight = weightAt(bin + 2);
    const fourthWeight = weightAt(bin + 3);
    const first = centred[bin];
    const second = centred[Math.min(bin + 1, last)];
    const third = centred[Math.min(bin + 2, last)];
    const fourth = centred[Math.min(bin + 3, last)];
    total += firstWeight + secondWeight + thirdWeight + fourthWeight;
    for (let i = 0; i < sums.length; i++) {
      sums[i] +=
        firstWeight * first[i] + secondWeight * second[i] + thirdWeight * third[i] + fourthWeight * fourth[i];
    }
  }
  for (let i = 0; i < sums.length; i++) sums[i] = centre[i] + sums[i] / total;
  return sums;
}
