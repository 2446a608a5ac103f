import { extrapolate } from '@magnon/fitting';
import { buildLattice, defineModel } from '@magnon/lattice';
import { seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { defaultForm, resolvedForm } from '../../../../src/commands/velocity/hydrodynamic/form.js';

const latticeOf = (lattice) => buildLattice(defineModel({ lattice, size: 8 }));

test('the leading power follows from the shape of the torus alone', () => {
  const leading = (name) => defaultForm(latticeOf(name))?.powers[0];
  expect(['chain', 'square', 'bilayer', 'honeycomb', 'dimer', 'cubic'].map(leading)).toEqual([
    undefined,
    2,
    2,
    1,
    1,
    2,
  ]);
});

// A model of the square lattice's c(L): the one-loop term, and four more fitted to runs at L = 6 to 32.
const VELOCITY = 1.6588;
const STIFFNESS = { mean: 0.125, error: 0 };
const model = (size) =>
  [0.18, -16.1, 176, -918, 1920].reduce((sum, term, at) => sum + term / size ** (at + 1), VELOCITY);

test.each([
  { sizes: [8, 10, 12, 16, 20], error: 2e-3, leading: 2 },
  { sizes: [8, 10, 12, 16, 20, 24, 32], error: 1e-3, leading: 2 },
  { sizes: [8, 12, 16, 24, 32, 48, 96], error: 3e-5, leading: 1 },
])(
  'errors of $error up to $sizes start at power $leading, and cover the limit',
  ({ sizes, error, leading }) => {
    const random = seededRandom(1);
    const draws = Array.from({ length: 60 }, () => {
      const points = sizes.map((size) => ({
        size,
        value: { mean: model(size) + error * random.normal(), error },
      }));
      const form = resolvedForm(latticeOf('square'), points, STIFFNESS);
      return { form, z: zScore(extrapolate(points, form).value, VELOCITY) };
    });
    expect(draws.filter(({ form }) => form.powers[0] === leading).length).toBeGreaterThan(45);
    expect(Math.hypot(...draws.map(({ z }) => z)) / Math.sqrt(draws.length)).toBeLessThan(1.4);
  },
);

test('at that last precision a fit from 1/L² on would miss the limit', () => {
  const points = [8, 12, 16, 24, 32, 48, 96].map((size) => ({
    size,
    value: { mean: model(size), error: 3e-5 },
  }));
  expect(zScore(extrapolate(points, defaultForm(latticeOf('square'))).value, VELOCITY)).toBeGreaterThan(3);
});
