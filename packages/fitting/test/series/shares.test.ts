import { extrapolate, sharesOf } from '@magnon/fitting';
import { expect, test } from 'vitest';

const costsOf = (sizes, power) => sizes.map((size) => ({ size, cost: size ** power }));

test('two sizes share the time by influence × √cost, and with no form by √cost', () => {
  // c = 2 y(16) − y(8), so the optimum is 1 × 1 : 2 × 2. A tenth of the time is spread evenly.
  const shares = sharesOf(costsOf([8, 16], 2), { powers: [1] });
  expect(shares[0]).toBeCloseTo(0.9 * 0.2 + 0.05);
  expect(shares[1]).toBeCloseTo(0.9 * 0.8 + 0.05);
  expect(sharesOf(costsOf([8, 24], 2))).toEqual([0.25, 0.75]);
});

test.each(['free', { powers: [3], open: true }])(
  'any number of sizes gets shares for the form %j',
  (form) => {
    for (let count = 1; count <= 7; count++) {
      const shares = sharesOf(costsOf([6, 8, 12, 16, 24, 32, 48].slice(0, count), 3), form);
      expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1);
      expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.1 / count);
    }
  },
);

test('the shares give the averaged limit a smaller error than even ones', () => {
  const form = { powers: [1, 2], open: true };
  const costs = costsOf([8, 10, 12, 16, 20, 24, 32], 3);
  const errorWith = (shares) => {
    const points = costs.map(({ size, cost }, at) => ({
      size,
      value: { mean: 0, error: Math.sqrt(cost / shares[at]) },
    }));
    const { error, systematic } = extrapolate(points, form).value;
    return Math.hypot(error, systematic);
  };
  expect(errorWith(sharesOf(costs, form))).toBeLessThan(0.95 * errorWith(costs.map(() => 1 / 7)));
});
