import { expect, test } from 'vitest';
import { covariance, jackknife, jackknifeVector, means, seededRandom, zScore } from '../src/index.js';
import { average, expectStandardNormal, normalBins, repeat, spread } from './data.js';

test('for the means themselves it gives their covariance, even when they dwarf the spread', () => {
  const random = seededRandom(1);
  const sample = {
    rows: repeat(50, () => [1e6 + random.normal(), random.normal()]),
    weights: repeat(50, (i) => i + 1),
  };
  const result = jackknifeVector(sample, (values) => values);
  const expected = covariance(sample).flat();
  result.covariance.flat().forEach((value, i) => expect(value / expected[i]).toBeCloseTo(1, 6));
  result.estimates.forEach(({ mean }, i) => expect(mean).toBeCloseTo(means(sample)[i], 7));
});

test('turns the variance of single measurements into its unbiased form', () => {
  const rows = [1, 2, 4, 9].map((x) => [x, x * x]);
  expect(jackknife({ rows }, ([x, square]) => square - x * x).mean).toBeCloseTo(38 / 3, 12);
});

test('removes the bias of a square with unequal bins', () => {
  const random = seededRandom(2);
  // The plain square of the mean would average 1/16, some 50 errors away.
  const values = repeat(5000, () => jackknife(normalBins(random, [8, 4, 2, 1, 1]), ([x]) => x * x).mean);
  expect(Math.abs(average(values))).toBeLessThan((4 * spread(values)) / Math.sqrt(values.length));
});

test('the error of a nonlinear function is calibrated with unequal bins', () => {
  const random = seededRandom(3);
  const weights = repeat(100, (i) => (i % 2 ? 1 : 20));
  expectStandardNormal(
    repeat(1000, () =>
      zScore(
        jackknife(normalBins(random, weights, 3), ([x]) => 1 / x),
        1 / 3,
      ),
    ),
  );
});

test('a component that is undefined without one bin is NaN, and spoils no other', () => {
  const { estimates } = jackknifeVector({ rows: [[-1], [-1], [5]] }, ([x]) => [Math.log(x), x]);
  expect(estimates).toEqual([
    { mean: NaN, error: NaN },
    { mean: 1, error: 2 },
  ]);
});
