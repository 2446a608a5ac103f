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
