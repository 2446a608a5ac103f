import { estimateGap, gapEstimators } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import { cpuResampler, seededRandom, zScore } from '@magnon/statistics';
import { describe, expect, test } from 'vitest';
import { completeErrors } from '../../src/gaps/errors.js';
import { signalOf } from '../../src/gaps/signal.js';
import { correlatorOf, range } from './synthetic.js';

const GAP = 0.5;
const times = range(41, 0.4);
/** A level with 40% of the weight, under a flat band from 1.2Δ to 3.2Δ. */
const underBand = [[GAP, 0.4], ...range(50).map((index) => [GAP * (1.22 + 0.04 * index), 0.6 / 50])];
const isolated = [
  [GAP, 0.4],
  [4 * GAP, 0.6],
];
const resampler = { resample: (sample, { seed }) => cpuResampler.resample(sample, { seed, resamples: 24 }) };

describe.each(gapEstimators)('the %s estimator', (estimator) => {
  test('under a continuum the systematic error covers the bias', async () => {
    const { gap } = await estimateGap(correlatorOf({ poles: underBand, times, noise: 1e-5 }), { estimator });
    expect(gap.mean - GAP).toBeGreaterThan(2 * gap.error);
    expect(Math.abs(zScore(gap, GAP))).toBeLessThan(2);
    expect(gap.systematic).toBeLessThan(4 * (gap.mean - GAP));
  });

  test('any input is refused, or gives a gap with positive and finite errors', async () => {
    let accepted = 0;
    for (const seed of range(200)) {
      const analysis = await estimateGap(oddCorrelator(seed), { estimator, resampler }).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
      });
      if (!analysis) continue;
      const { mean, error, systematic } = analysis.gap;
      expect(Math.min(mean, error)).toBeGreaterThan(0);
      expect(mean + error + systematic).toBeLessThan(Infinity);
      accepted++;
    }
    expect(accepted).toBeGreaterThan(10);
  });
});

test.each(['fit', 'ratio'])('the %s of an isolated level has a small systematic error', async (estimator) => {
  const correlator = correlatorOf({ poles: isolated, times, noise: 1e-4 });
  const { gap, warnings } = await estimateGap(correlator, { estimator, resampler });
  expect(gap.systematic / GAP).toBeLessThan(0.002);
  expect(warnings).toEqual([]);
});

// These are among the seeds whose noise splits the level. About one in fifteen does.
test.each([612, 1558, 1954])(
  'a level that is split at the bound of the fit is marked and covered',
  async (seed) => {
    const poles = [
      [0.411, 0.967],
      [1.5, 0.025],
      [3, 0.008],
    ];
    const { gap, fit, warnings } = await estimateGap(
      correlatorOf({ poles, times: range(18), noise: 2e-3, bins: 64, seed }),
    );
    expect(fit.poles[1].energy / fit.poles[0].energy).toBeCloseTo(1.5, 6);
    expect(0.411 - gap.mean).toBeGreaterThan(2 * gap.error);
    expect(Math.abs(fit.unsplit - 0.411)).toBeLessThan(1.5 * gap.error);
    expect(Math.abs(zScore(gap, 0.411))).toBeLessThan(2);
    if (fit.unsplit - gap.mean > 2 * gap.error) expect(warnings.join()).toContain('may be one level');
  },
);

// With these seeds the second pole ends on its bound, and a fit that keeps it far off adds a faint pole near 0.4.
test.each([11, 33])('a faint pole far below a band is not taken for its unsplit level', async (seed) => {
  const poles = range(30).map((index) => [1 + 0.1 * index, Math.exp(-index / 8) / 8]);
  const { gap, fit, warnings } = await estimateGap(
    correlatorOf({ poles, times: range(24, 0.25), noise: 3e-3, bins: 64, seed }),
  );
  expect(fit.poles[1].energy / fit.poles[0].energy).toBeCloseTo(1.5, 6);
  expect(warnings.join()).not.toContain('may be one level');
  expect(gap.systematic).toBeLessThan(0.2);
  expect(Math.abs(zScore(gap, 1))).toBeLessThan(3);
});

test('a gap that is 3% too high gets two thirds of that as its systematic error, and a warning', () => {
  const signal = signalOf(correlatorOf({ poles: isolated, times, noise: 1e-4 }));
  const { gap, warnings } = completeErrors(signal, { mean: 1.03 * GAP, error: 1e-3 });
  expect(gap.systematic / (0.02 * GAP)).toBeCloseTo(1, 0.5);
  expect(warnings.join()).toContain('systematic error dominates');
});

test('a gap that is far too low gets a systematic error that dwarfs it', () => {
  const signal = signalOf(correlatorOf({ poles: isolated, times }));
  const { gap } = completeErrors(signal, { mean: 1e-3 * GAP, error: 1e-5 });
  expect(gap.systematic).toBeGreaterThan(50 * gap.mean);
});

test.each([0, NaN, Infinity])('noisy bins that give a gap the error %d are refused', (error) => {
  const signal = signalOf(correlatorOf({ poles: isolated, times }));
  expect(() => completeErrors(signal, { mean: GAP, error })).toThrow(InputError);
});

/** Correlators that are no sum of decays, or have next to no bins, times or noise, on extreme scales. */
function oddCorrelator(seed) {
  const random = seededRandom(seed);
  const pick = (...items) => items[Math.floor(items.length * random.uniform())];
  const [count, step, rate] = [pick(3, 5, 16, 32, 32), pick(1e-9, 1, 1e12), pick(1e-6, 0.3, 0.5, 3, 200)];
  const [noise, scale] = [pick(0, 1e-15, 1e-5, 0.03, 1), pick(1, -1e-300, 1e300)];
  const level = (time) => Math.exp(-rate * time);
  const shape = pick(
    level,
    (time) => level(time) + level(count - time),
    (time) => level(time) - level(count - time),
    (time) => level(time) * (1 + 0.9 * (-1) ** time),
    (time) => level(time) + 0.3,
    (time) => level(time ** 2),
    (time) => 1 - time / count,
    (time) => Number(time < 2),
  );
  const spread = pick(shape, () => 1);
  const rows = range(pick(2, 3, 40)).map(() =>
    range(count).map((time) => scale * (shape(time) + noise * spread(time) * random.normal())),
  );
  return { times: range(count, step), bins: { rows }, period: pick(undefined, undefined, count * step) };
}
