import { means, type Sample } from '@magnon/statistics';

/** Bins that stand in for other forms of data: they have the same means, and give the same errors of the means. */

export const resamplings = ['jackknife', 'bootstrap', 'none'] as const;
export type Resampling = (typeof resamplings)[number];

/** A prime, so that multiplying by it shuffles the bins, whose number is a power of two. */
const SHUFFLE = 101;

/**
 * Bins whose means have these errors. Each time's noise is a cosine of its own over the bins, so any two times are
 * uncorrelated unless they lie a multiple of 255 apart.
 */
export function binsFromMeans(centre: readonly number[], errors: readonly number[]): number[][] {
  const count = 256;
  return Array.from({ length: count }, (_, bin) => {
    const phase = (Math.PI * (((bin * SHUFFLE) % count) + 0.5)) / count;
    const size = Math.sqrt(2 * (count - 1));
    return centre.map((mean, at) => mean + errors[at] * size * Math.cos(phase * (1 + (at % (count - 1)))));
  });
}

/**
 * A jackknife row is the mean without one bin, of weight w out of W, so that bin is m − (W/w − 1)(row − m), exactly.
 * Each of B bootstrap rows scatters by the error of the mean, and so √B times less than one of B bins.
 */
export function binsFromResamples(sample: Sample, kind: Resampling = 'none'): Sample {
  if (kind === 'none') return sample;
  const { rows } = sample;
  const isJackknife = kind === 'jackknife';
  const weights = rows.map((_, bin) => (isJackknife ? (sample.weights?.[bin] ?? 1) : 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  const centre = means({ rows, weights: weights.map((weight) => total - weight) });
  const stretch = (bin: number) => (isJackknife ? 1 - total / weights[bin] : Math.sqrt(rows.length));
  return {
    rows: rows.map((row, bin) => centre.map((mean, at) => mean + stretch(bin) * (row[at] - mean))),
    weights,
  };
}
