import { expect, test } from 'vitest';
import { covariance, estimateMean, means, seededRandom } from '../src/index.js';
import { average, normalBins, repeat } from './data.js';

test('means and covariance of a small weighted sample, worked out on paper', () => {
  // prettier-ignore
  const sample = { rows: [[1, 8], [4, 2], [7, 4]], weights: [1, 2, 1] };
  expect(means(sample)).toEqual([4, 4]);
  expect(covariance(sample).flat()).toEqual([18 / 8, -12 / 8, -12 / 8, 24 / 8]);
  expect(estimateMean(sample, 0)).toEqual({ mean: 4, error: 1.5 });
});

test('the squared error is unbiased with very unequal weights', () => {
  const random = seededRandom(1);
  const weights = [100, 100, 30, 1, 1];
  const variances = repeat(10000, () => estimateMean(normalBins(random, weights), 0).error ** 2);
  // 232 · error² is χ²/dof with 4 degrees of freedom, so this average is good to 0.007.
  expect(Math.abs(232 * average(variances) - 1)).toBeLessThan(0.028);
});

test('a mean 10¹² times the spread costs no accuracy, and a constant has no error', () => {
  const shifted = (offset) => ({ rows: repeat(1000, (i) => [offset + (i % 4)]) });
  expect(estimateMean(shifted(1e12), 0).error).toBe(estimateMean(shifted(0), 0).error);
  expect(estimateMean({ rows: [[0.1], [0.1], [0.1]], weights: [3, 7, 11] }, 0)).toEqual({
    mean: 0.1,
    error: 0,
  });
});

test.each([
  [{ rows: [[1]] }, /at least 2 bins/],
  [{ rows: [[1], [2]], weights: [1] }, /2 bins but 1 weights/],
  [{ rows: [[1], [2]], weights: [1, 0] }, /Bin 1 has weight 0/],
  [{ rows: [[1], [2, 3]] }, /Bin 1 has 2 columns/],
])('refuses %j', (sample, message) => {
  expect(() => covariance(sample)).toThrow(message);
});

test('refuses a column that is not there', () => {
  expect(() => estimateMean({ rows: [[1], [2]] }, 1)).toThrow(/no column 1/);
});
