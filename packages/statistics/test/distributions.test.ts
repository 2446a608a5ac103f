import { expect, test } from 'vitest';
import { chiSquaredTail, studentToNormal } from '../src/distributions.js';

/** For even degrees of freedom 2k the tail is the Poisson sum Σ_{n<k} e^{−x} xⁿ/n!, with x = χ²/2. */
function poissonSum(x, terms) {
  let [total, term] = [0, Math.exp(-x)];
  for (let n = 1; n <= terms; term *= x / n++) total += term;
  return total;
}

test.each([2, 4, 30, 200, 1000])('the χ² tail for %d degrees of freedom', (dof) => {
  for (const chiSquared of [0, 0.1, 0.9 * dof, dof + 2, 1.3 * dof, 1200]) {
    expect(chiSquaredTail(chiSquared, dof) / poissonSum(chiSquared / 2, dof / 2)).toBeCloseTo(1, 10);
  }
});

test('for one degree of freedom it is the two-sided normal tail', () => {
  expect(chiSquaredTail(1, 1)).toBeCloseTo(0.3173105078629141, 12);
  expect(chiSquaredTail(25, 1) / 5.733031437583878e-7).toBeCloseTo(1, 10);
});

test('limits and bad input', () => {
  expect([chiSquaredTail(0, 0), chiSquaredTail(Infinity, 3), chiSquaredTail(1e300, 3)]).toEqual([1, 0, 0]);
  expect(() => chiSquaredTail(NaN, 3)).toThrow(RangeError);
});

test.each([
  [5.893, 5],
  [4.144, 10],
  [3.385, 30],
])('t = %d with %d degrees of freedom is the normal 0.999 quantile', (t, dof) => {
  expect(studentToNormal(-t, dof)).toBeCloseTo(-3.09, 1);
});
