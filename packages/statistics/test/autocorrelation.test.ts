import { expect, test } from 'vitest';
import { autocorrelationTime, binCorrelation, binningCurve, seededRandom } from '../src/index.js';
import { autoregressive, average, expectStandardNormal, repeat, spread } from './data.js';

test.each([0.5, 4])('finds τ = %d, with an honest error', (time) => {
  const random = seededRandom(1);
  const shape = { chains: 2, rows: 64, rowLength: 160, time };
  const estimates = repeat(100, () => autocorrelationTime(autoregressive(random, shape), 0, { variance: 1 }));
  const values = estimates.map(({ mean }) => mean);
  expect(Math.abs(average(values) / time - 1)).toBeLessThan(0.072);
  expect(Math.abs(spread(values) / average(estimates.map(({ error }) => error)) - 1)).toBeLessThan(0.28);
});

test('the binning curve follows the exact one of an AR(1) process', () => {
  const [time, rho, steps] = [4.5, 0.8, 2 ** 16];
  const curve = binningCurve(autoregressive(seededRandom(2), { chains: 2, rows: steps / 2, time }), 0);
  expect(curve.map(({ binSize }) => binSize)).toEqual(repeat(14, (level) => 2 ** level));
  for (const { binSize, bins, error } of curve) {
    const apparentTime = time - (rho * (1 - rho ** binSize)) / (binSize * (1 - rho) ** 2);
    const independent = Math.min(bins, steps / time);
    expect(Math.abs(error / Math.sqrt((2 * apparentTime) / steps) - 1)).toBeLessThan(
      4 / Math.sqrt(2 * independent),
    );
  }
});

test('the curve ends at one bin per chain, and is empty without data', () => {
  const series = autoregressive(seededRandom(3), { chains: 20, rows: 4 });
  expect(binningCurve(series, 0).map(({ bins }) => bins)).toEqual([80, 40, 20]);
  expect(binningCurve([], 0)).toEqual([]);
});

test.each([1, 4, 32])('binCorrelation is standard normal for independent bins in %d chains', (chains) => {
  const random = seededRandom(4);
  expectStandardNormal(
    repeat(1000, () => binCorrelation(autoregressive(random, { chains, rows: 64 / chains }), 0)),
  );
});

test('binCorrelation catches bins shorter than τ, unless each is a whole chain', () => {
  const random = seededRandom(5);
  const scores = repeat(100, () =>
    binCorrelation(autoregressive(random, { chains: 2, rows: 128, time: 16 }), 0),
  );
  expect(Math.min(...scores)).toBeGreaterThan(3.5);
  expect(binCorrelation(autoregressive(random, { chains: 64, rows: 4, time: 16 }), 0)).toBe(0);
});
