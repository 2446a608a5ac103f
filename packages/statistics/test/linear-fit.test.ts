import { expect, test } from 'vitest';
import { linearFit, seededRandom } from '../src/index.js';
import { autoregressive, average, expectStandardNormal, repeat } from './data.js';

const line = [() => 1, (x) => x];
const close = (values) => values.map((value) => expect.closeTo(value, 12));

test('a weighted straight line, worked out on paper', () => {
  const fit = linearFit({ x: [-1, 0, 1], y: [0, 2, 1], errors: [1, 0.5, 1] }, line);
  expect(fit.parameters).toEqual(close([1.5, 0.5]));
  expect(fit.covariance.flat()).toEqual(close([1 / 6, 0, 0, 1 / 2]));
  expect(fit.influence.flat()).toEqual(close([1 / 6, 4 / 6, 1 / 6, -0.5, 0, 0.5]));
  expect(fit.residuals).toEqual(close([-1, 1, -1]));
  expect([fit.chiSquared, fit.degreesOfFreedom, fit.probability]).toEqual(close([3, 1, 0.0832645166635504]));
});

test('terms of very different size are resolved', () => {
  const x = [8, 12, 16, 32, 64, 128, 256, 512];
  const truth = [1.6, -2, 30, 400, -5000];
  const basis = [0, 2, 3, 4, 5].map((power) => (size) => size ** -power);
  const y = x.map((size) => basis.reduce((total, term, j) => total + truth[j] * term(size), 0));
  const fit = linearFit({ x, y, errors: x.map(() => 1e-9) }, basis);
  fit.parameters.forEach((value, j) => expect(value / truth[j]).toBeCloseTo(1, 8));
});

test('errors and probability are calibrated for correlated points', () => {
  const random = seededRandom(1);
  const x = repeat(10, (i) => i);
  const covariance = x.map((i) => x.map((j) => 0.8 ** Math.abs(i - j) * (1 + i) * (1 + j)));
  const fits = autoregressive(random, { chains: 1000, rows: 10, time: 4.5 }).map(({ rows }) =>
    linearFit({ x, y: x.map((i) => 2 + 3 * i + (1 + i) * rows[i][0]), covariance }, line),
  );
  expectStandardNormal(fits.map((fit) => (fit.parameters[1] - 3) / Math.sqrt(fit.covariance[1][1])));
  expect(Math.abs(average(fits.map((fit) => fit.probability)) - 0.5)).toBeLessThan(4 / Math.sqrt(12000));
});

test.each([
  [{ x: [1], y: [1], errors: [1] }, /1 points cannot fix 2/],
  [{ x: [3, 3, 3], y: [1, 2, 3], errors: [1, 2, 3] }, /not independent/],
  [{ x: [1, 2], y: [1, NaN], errors: [1, 1] }, /Point 1 .* not finite/],
  [{ x: [1, 2], y: [1, 2], errors: [1, 0] }, /Point 1 .* error 0/],
  [{ x: [1, 2], y: [1, 2] }, /needs an error/],
  [{ x: [1, 2], y: [1, 2], covariance: repeat(2, () => [2, 2]) }, /not positive definite/],
])('refuses %j', (data, message) => {
  expect(() => linearFit(data, line)).toThrow(message);
});
