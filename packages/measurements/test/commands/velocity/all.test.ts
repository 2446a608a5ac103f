import { expect, test } from 'vitest';
import { compare } from '../../../src/commands/velocity/all.js';

test('--method all leads with the most precise limit, and says when limits differ', () => {
  const entry = (method, mean, error, extrapolation) => ({
    method,
    velocity: { mean, error },
    extrapolation,
    sizes: [],
    warnings: [],
  });
  const result = compare([
    entry('first', 1.5, 0.02, {}),
    entry('second', 1.6, 0.01, {}),
    entry('third', 2, 0.001),
  ]);
  expect(
    compare([entry('first', 1.5, 0.02, {}), { ...entry('gap', 1.5, 0.01), fixedMomentum: {} }]).best,
  ).toBe('gap');
  expect(result).toMatchObject({ best: 'second', velocity: { mean: 1.6 } });
  expect(result.warnings).toEqual([expect.stringContaining('first and second methods differ by 4.5σ')]);
});

test('a method that gives all directions leads, and each direction is compared', () => {
  const along = (direction, mean) => ({ direction, velocity: { mean, error: 0.01 } });
  const entry = (method, error, directions) => ({
    method,
    velocity: { mean: 1.5, error },
    velocities: directions,
    directions,
    extrapolation: {},
    sizes: [],
    warnings: [],
  });
  const result = compare([
    entry('winding', 0.01, [along([1, 0], 1.5), along([0, 1], 1)]),
    entry('gap', 0.001),
    entry('hydrodynamic', 0.02, [along([1, 0], 1.5), along([0, 1], 1.1)]),
  ]);
  expect(result).toMatchObject({ best: 'winding', velocities: [{}, { velocity: { mean: 1 } }] });
  expect(result.warnings).toEqual([expect.stringContaining('differ by 7.1σ along y')]);
});
