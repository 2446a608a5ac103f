import { bootstrap, cpuResampler, estimateMean, seededRandom } from '@magnon/statistics';
import { afterAll, describe, expect, test } from 'vitest';
import { createGpuResampler } from '../src/index.js';

/** Unequal bins whose means are 10⁶ times their spread, in columns of the given sizes. */
function offsetSample(bins, scales) {
  const random = seededRandom(1);
  const weights = Array.from({ length: bins }, (_, bin) => 1000 + (bin % 3) * 500);
  return { rows: weights.map(() => scales.map((scale) => scale * (1e6 + random.normal()))), weights };
}

/** The largest difference from the double-precision resampler, in error bars. */
async function largestDifference(resampler, sample, options) {
  const expected = await cpuResampler.resample(sample, options);
  const actual = await resampler.resample(sample, options);
  expect(actual).toHaveLength(options.resamples);
  const errors = sample.rows[0].map((_, column) => estimateMean(sample, column).error);
  return Math.max(
    ...actual.flatMap((row, i) => errors.map((error, j) => Math.abs(row[j] - expected[i][j]) / error)),
  );
}

describe.each([undefined, 'webasm', 'cpu'])('in mode %s', (mode) => {
  const resampler = createGpuResampler({ mode });
  afterAll(() => resampler.dispose());

  test('every resample of 5,000 bins matches double precision to 10⁻⁴ of the error bar', async () => {
    // More resamples than one batch holds, and scales that single precision cannot.
    const sample = offsetSample(5000, [1, -1, 1e-60, 1e60, 3]);
    expect(await largestDifference(resampler, sample, { resamples: 1001, seed: 2 })).toBeLessThan(1e-4);
  });

  test('so does the error of a ratio', async () => {
    const sample = offsetSample(5000, [1, 2]);
    const ratio = (resampler) => bootstrap(sample, ([a, b]) => a / b, { resamples: 200, seed: 3, resampler });
    expect(Math.abs((await ratio(resampler)).error / (await ratio(cpuResampler)).error - 1)).toBeLessThan(
      1e-4,
    );
  });

  test('calls of different shapes, down to the smallest, may overlap', async () => {
    const run = (bins, scales, resamples) =>
      largestDifference(resampler, offsetSample(bins, scales), { resamples, seed: 4 });
    expect(Math.max(...(await Promise.all([run(2, [1], 2), run(7, [1, 2, 3], 9)])))).toBeLessThan(1e-4);
  });

  test('a constant column stays exact, and NaN stays in its own column', async () => {
    const rows = [1, 2, NaN].map((value) => [0.1, value]);
    const [first] = await resampler.resample({ rows }, { resamples: 2, seed: 5 });
    expect([...first]).toEqual([0.1, NaN]);
  });
});

test('refuses too much data, and use after dispose', async () => {
  const resampler = createGpuResampler();
  const options = { resamples: 2, seed: 1 };
  const huge = { rows: Array(40000).fill(new Float64Array(1000)) };
  await expect(resampler.resample(huge, options)).rejects.toThrow(/40000 bins of 1000/);
  await resampler.dispose();
  await expect(resampler.resample(offsetSample(2, [1]), options)).rejects.toThrow(/disposed/);
});

test('webgpu mode without WebGPU says so', async () => {
  const resampler = createGpuResampler({ mode: 'webgpu' });
  await expect(resampler.resample(offsetSample(2, [1]), { resamples: 2, seed: 1 })).rejects.toThrow(
    /navigator\.gpu/,
  );
  await resampler.dispose();
});
