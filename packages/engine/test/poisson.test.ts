import { expect, test } from 'vitest';
import { poissonTable } from '../src/tables/poisson.js';

test.each([1e-3, 0.7, 40, 2470, 3e7])('the table has the mean and variance of Poisson(%d)', (mean) => {
  const { first, thresholds } = poissonTable(mean);
  const edges = [0, ...thresholds, 2 ** 32];
  const moment = (power) =>
    edges
      .slice(1)
      .reduce(
        (sum, edge, index) => sum + ((edge - edges[index]) / 2 ** 32) * (first + index - mean) ** power,
        0,
      );
  expect(Math.abs(moment(1))).toBeLessThan(1e-7 * Math.sqrt(mean + 1));
  expect(moment(2) / mean).toBeCloseTo(1, 5);
});
