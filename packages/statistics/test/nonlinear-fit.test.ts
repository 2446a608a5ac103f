import { expect, test } from 'vitest';
import { linearFit, nonlinearFit, seededRandom } from '../src/index.js';
import { expectStandardNormal, repeat } from './data.js';

/** Σ aₙ exp(−bₙ x), with parameters a₀, b₀, a₁, b₁, … */
const decays = {
  model: (x, p) => p.reduce((total, a, j) => (j % 2 ? total : total + a * Math.exp(-p[j + 1] * x)), 0),
  gradient: (x, p) => p.map((b, j) => (j % 2 ? -x * p[j - 1] * Math.exp(-b * x) : Math.exp(-p[j + 1] * x))),
};
const x = repeat(30, (i) => i / 5);

function decayData(truth, error, random) {
  const y = x.map((time) => decays.model(time, truth) + error * (random?.normal() ?? 0));
  return { x, y, errors: x.map(() => error) };
}

test('agrees with the linear fit for unequal and for correlated errors', () => {
  const y = repeat(30, seededRandom(1).normal);
  const line = { model: (x, [a, b]) => a + b * x, gradient: (x) => [1, x], start: [50, -70] };
  const covariance = x.map((s) => x.map((t) => Math.exp(-Math.abs(s - t) - s - t)));
  for (const data of [
    { x, y, errors: x.map(Math.exp) },
    { x, y, covariance },
  ]) {
    const [fit, exact] = [nonlinearFit(data, line), linearFit(data, [() => 1, (x) => x])];
    expect(fit.converged).toBe(true);
    expect(fit.chiSquared / exact.chiSquared).toBeCloseTo(1, 8);
    expect(fit.covariance).toEqual(exact.covariance);
    for (const j of [0, 1]) {
      expect(Math.abs(fit.parameters[j] - exact.parameters[j])).toBeLessThan(
        1e-3 * Math.sqrt(exact.covariance[j][j]),
      );
    }
  }
});

test('the slow rate of two decays has a calibrated error', () => {
  const random = seededRandom(2);
  const fits = repeat(400, () =>
    nonlinearFit(decayData([1, 0.5, 2, 3], 1e-3, random), { ...decays, start: [2, 0.2, 1, 5] }),
  );
  expect(fits.every((fit) => fit.converged)).toBe(true);
  expectStandardNormal(fits.map((fit) => (fit.parameters[1] - 0.5) / Math.sqrt(fit.covariance[1][1])));
});

test.each([1e-20, 1, 1e20])('resolves four decays, an ill-conditioned problem, at amplitude %d', (scale) => {
  const scaled = (values) => values.map((value, j) => (j % 2 ? value : value * scale));
  const truth = scaled([1, 0.5, 1, 1.2, 1, 2.5, 1, 6]);
  const fit = nonlinearFit(decayData(truth, 1e-8 * scale), {
    ...decays,
    start: scaled([1, 0.3, 1, 1, 1, 3, 1, 8]),
  });
  expect(fit.converged).toBe(true);
  fit.parameters.forEach((value, j) => expect(value / truth[j]).toBeCloseTo(1, 5));
});

test('steps back from where the model is NaN', () => {
  const root = { model: (_, [p]) => Math.sqrt(p), gradient: (_, [p]) => [0.5 / Math.sqrt(p)] };
  const data = { x: [0, 1], y: [0.1, 0.1], errors: [1e-3, 1e-3] };
  expect(nonlinearFit(data, { ...root, start: [100] })).toMatchObject({
    converged: true,
    parameters: [expect.closeTo(0.01, 7)],
  });
  expect(nonlinearFit({ ...data, y: [-1, -1] }, { ...root, start: [100] }).converged).toBe(false);
  expect(() => nonlinearFit(data, { ...root, start: [-1] })).toThrow(/not finite at the start/);
});

test('parameters that the data cannot tell apart do not converge, and give no NaN', () => {
  const product = { model: (x, [a, b]) => a * b * x, gradient: (x, [a, b]) => [b * x, a * x] };
  for (const start of [
    [1, 2],
    [0, 0],
  ]) {
    const fit = nonlinearFit({ x, y: x, errors: x.map(() => 0.1) }, { ...product, start });
    expect(fit.converged).toBe(false);
    expect(fit.covariance.flat()).toEqual([Infinity, 0, 0, Infinity]);
    expect([...fit.parameters, ...fit.residuals, fit.probability].every(Number.isFinite)).toBe(true);
  }
});

test('a search that stalls is not called converged', () => {
  const uphill = (x, p) => decays.gradient(x, p).map((value) => -value);
  expect(
    nonlinearFit(decayData([1, 1], 1e-3), { ...decays, gradient: uphill, start: [2, 2] }).converged,
  ).toBe(false);
});

test('a wrong model converges, with a vanishing probability', () => {
  const fit = nonlinearFit(decayData([1, 0.5, 2, 3], 1e-3), { ...decays, start: [1, 1] });
  expect(fit).toMatchObject({ converged: true, probability: 0 });
});
