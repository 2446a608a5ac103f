import { expect, test } from 'vitest';
import { bootstrap, cpuResampler, drawResamples, jackknife, means, seededRandom } from '../src/index.js';
import { normalBins, repeat } from './data.js';

test('the error of a mean is unbiased even with four bins', async () => {
  const sample = { rows: [[1], [2], [4], [9]] };
  const { mean, error, values } = await bootstrap(sample, ([x]) => x, { resamples: 20000, seed: 1 });
  expect([mean, values.length]).toEqual([4, 20000]);
  expect(Math.abs(error / Math.sqrt(38 / 12) - 1)).toBeLessThan(0.02);
});

test('agrees with the jackknife for unequal bins', async () => {
  const sample = normalBins(
    seededRandom(2),
    repeat(2000, (i) => (i % 2 ? 1 : 9)),
    5,
  );
  const { error } = await bootstrap(sample, ([x]) => Math.log(x), { resamples: 2000, seed: 2 });
  // Both scatter by 0.016: one from the resamples, the other from the bins.
  expect(Math.abs(error / jackknife(sample, ([x]) => Math.log(x)).error - 1)).toBeLessThan(0.09);
});

test('a resample is the weighted mean of the bins drawn', async () => {
  const sample = normalBins(seededRandom(3), [1, 2, 3, 4, 5]);
  const options = { resamples: 10, seed: 3 };
  const expected = Array.from(drawResamples(sample, options), (counts) => {
    const drawn = [...counts].flatMap((count, bin) => repeat(count, () => bin));
    return means({ rows: drawn.map((bin) => sample.rows[bin]), weights: drawn.map((bin) => bin + 1) })[0];
  });
  const actual = await cpuResampler.resample(sample, options);
  expect(actual.map(([x]) => x)).toEqual(expected.map((x) => expect.closeTo(x, 14)));
  expect(await cpuResampler.resample(sample, { ...options, seed: 4 })).not.toEqual(actual);
});

test('uses the resampler it is given, and refuses a single resample', async () => {
  const sample = { rows: [[1], [2]] };
  const resampler = { resample: async () => [Float64Array.of(3), Float64Array.of(5)] };
  expect((await bootstrap(sample, ([x]) => x, { resamples: 2, seed: 1, resampler })).values).toEqual([3, 5]);
  await expect(bootstrap(sample, ([x]) => x, { resamples: 1, seed: 1 })).rejects.toThrow(/at least 2/);
});
