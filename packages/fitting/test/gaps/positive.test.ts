import { dot, seededRandom } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { regressPositive } from '../../src/gaps/positive.js';
import { range } from './synthetic.js';

test('a positive regression meets the conditions of Karush, Kuhn and Tucker, from any start', () => {
  const random = seededRandom(1);
  const draw = () => range(8).map(() => random.normal());
  for (const start of [[], [0], [1, 2, 3], [0, 1, 2, 3, 4, 5]]) {
    const [columns, target] = [range(6).map(draw), draw()];
    const { used, coefficients, residuals } = regressPositive(columns, target, start);
    expect(Math.min(...coefficients)).toBeGreaterThan(0);
    target.forEach((value, row) =>
      expect(
        dot(
          coefficients,
          used.map((column) => columns[column][row]),
        ) + residuals[row],
      ).toBeCloseTo(value, 10),
    );
    columns.forEach((column, index) => {
      const pull = dot(column, residuals);
      expect(used.includes(index) ? Math.abs(pull) : pull).toBeLessThan(1e-10);
    });
  }
});
