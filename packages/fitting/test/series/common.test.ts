import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { combinedError, commonLimit, commonValue } from '../../src/index.js';

const FORM = { offset: 1.4, terms: 3 };
const SIZES = [6, 8, 12, 16, 24];
const seriesOf = (series, valueAt, sizes = SIZES) =>
  sizes.map((size) => ({ series, size, value: valueAt(size) }));
const covarianceOf = (points, error, correlation = 0) =>
  points.map((_, row) => points.map((__, column) => error ** 2 * (row === column ? 1 : correlation)));

const above = seriesOf('above', (size) => 3 + 2 / size ** 2.2);
const below = seriesOf('below', (size) => 3 - 5 / size ** 2.2 + 4 / size ** 3);

test('two series with an unknown exponent give their limit, and more precisely than one', () => {
  const [one, both] = [below, [...above, ...below]].map((points) =>
    commonLimit(points, covarianceOf(points, 1e-4), FORM),
  );
  expect(Math.abs(zScore(both.value, 3))).toBeLessThan(1);
  expect(combinedError(both.value)).toBeLessThan(combinedError(one.value));
  expect(commonValue(both.fit, 'above', 8)).toBeCloseTo(above[1].value, 3);
  expect(both.warnings).toEqual([]);
});

test('an error that all points share does not average out', () => {
  const { value } = commonLimit(above, covarianceOf(above, 1e-3, 0.9999), FORM);
  expect(value.error / 1e-3).toBeCloseTo(1, 1);
});

test('three sizes do not test the fit, and two are too few', () => {
  const three = above.slice(0, 3);
  expect(commonLimit(three, covarianceOf(three, 1e-4), FORM).warnings[0]).toContain('nothing tests it');
  const points = [...above.slice(0, 2), ...below.slice(0, 2)];
  expect(() => commonLimit(points, covarianceOf(points, 1e-4), FORM)).toThrow('at least 3 points');
});
