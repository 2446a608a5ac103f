import { expect, test } from 'vitest';
import { quotient, raised, weightedMean } from '../../../src/shared/estimators/estimates.js';

const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 12)]));

test('a power p multiplies both relative errors by |p|', () => {
  const value = { mean: 4, error: 0.4, systematic: 0.2 };
  expect(raised(value, 1 / 2)).toEqual(near({ mean: 2, error: 0.1, systematic: 0.05 }));
  expect(raised(value, -1)).toEqual(near({ mean: 0.25, error: 0.025, systematic: 0.0125 }));
});

test('relative errors of a quotient add in quadrature, or subtract if they move together', () => {
  const [above, below] = [
    { mean: 6, error: 0.18 },
    { mean: -2, error: 0.08 },
  ];
  expect(quotient(above, below, 0)).toMatchObject(near({ mean: -3, error: 3 * 0.05 }));
  expect(quotient(above, below, -0.18 * 0.08).error).toBeCloseTo(3 * 0.01, 12);
});

test('a weighted mean follows the inverse variances, and an exact value', () => {
  const values = [
    { mean: 0, error: 3 },
    { mean: 25, error: 4 },
  ];
  expect(weightedMean(values)).toEqual(near({ mean: 9, error: 2.4 }));
  expect(weightedMean([...values, { mean: 7, error: 0 }])).toEqual({ mean: 7, error: 0 });
});
