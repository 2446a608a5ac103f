import { expect, test } from 'vitest';
import { sharesOf } from '../../../fitting/src/series/shares.js';
import { sizeLadder } from '../../src/sizes/ladder.js';

test('two sizes share the time by influence × √cost', () => {
  // c = 2 y(16) − y(8), so the optimum is 1 × 1 : 2 × 2. A quarter of the time is spread evenly.
  const costs = [
    { size: 8, cost: 1 },
    { size: 16, cost: 4 },
  ];
  const shares = sharesOf(costs, { powers: [1] });
  expect(shares[0]).toBeCloseTo(0.75 * 0.2 + 0.125);
  expect(shares[1]).toBeCloseTo(0.75 * 0.8 + 0.125);
});

test.each(['free', { powers: [3], open: true }])(
  'any number of sizes gets shares for the form %j',
  (form) => {
    for (let count = 1; count <= 7; count++) {
      const costs = [6, 8, 12, 16, 24, 32, 48].slice(0, count).map((size) => ({ size, cost: size ** 3 }));
      const shares = sharesOf(costs, form);
      expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1);
      expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.25 / count);
    }
  },
);

test('the ladder ends where the budget does, and is thinned between its ends', () => {
  expect(sizeLadder(6, (size) => size < 16)).toEqual([6, 8, 10, 12]);
  expect(sizeLadder(6, () => false)).toEqual([]);
  const long = sizeLadder(6, (size) => size <= 96);
  expect([long.length, long[0], long.at(-1)]).toEqual([7, 6, 96]);
});
