import { extrapolate, sharesOf } from '@magnon/fitting';
import { buildLattice, defineModel } from '@magnon/lattice';
import { seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { defaultSizes } from '../../src/winding/budget.js';
import { defaultForm } from '../../src/winding/geometry.js';
import { windingTask } from '../../src/winding/search.js';

// A model of the square lattice, from runs at L = 6, 8 and 10: c(L) − c, the operators in a string, and the variance
// of c(L) from one sweep of the time at that size.
const correction = (size) => 7.5 / size ** 3 - 30.5 / size ** 4;
const operatorsAt = (size) => 0.7 * size ** 3;
const taskAt = (size) => windingTask(defineModel({ lattice: 'square', size }), 0.6 * size);
const VARIANCE = 1.4;
const TRIALS = 200;

const square = buildLattice(defineModel({ lattice: 'square', size: 6 }));

// The second term is large at L = 6, and these budgets range from not seeing it to seeing it well.
test.each([5e9, 2e10, 2e11])(
  'the default sizes give an honest error for %d operator updates',
  (affordable) => {
    const form = defaultForm(square);
    const sizes = defaultSizes({ affordable, rewire: 'off' }, square, taskAt);
    const shares = sharesOf(
      sizes.map((size) => ({ size, cost: operatorsAt(size) })),
      form,
    );
    const random = seededRandom(1);
    const scores = Array.from({ length: TRIALS }, () => {
      const points = sizes.map((size, index) => {
        const error = Math.sqrt((VARIANCE * operatorsAt(size)) / (affordable * shares[index]));
        return { size, value: { mean: correction(size) + error * random.normal(), error } };
      });
      return zScore(extrapolate(points, form).value, 0);
    });
    expect(Math.hypot(...scores) / Math.sqrt(TRIALS)).toBeLessThan(1.05);
  },
);

test('steep corrections need only a narrow range of sizes', () => {
  const chain = buildLattice(defineModel({ lattice: 'chain', size: 8 }));
  const largest = (lattice) => defaultSizes({ affordable: 1e14 }, lattice, taskAt).at(-1);
  expect([chain, square].map(largest)).toEqual([32, 96]);
});

test('rewiring lets a time budget reach larger sizes, and leaves those of a budget of sweeps', () => {
  const largest = (affordable) =>
    ['off', 'auto'].map((rewire) => defaultSizes({ affordable, rewire }, square, taskAt).at(-1));
  expect(largest(1e10)).toEqual([32, 48]);
  expect(largest(undefined)).toEqual([24, 24]);
});
