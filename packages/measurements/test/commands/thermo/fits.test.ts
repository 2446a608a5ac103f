import { buildLattice, defineModel } from '@magnon/lattice';
import { predictCritical } from '@magnon/measurements';
import { seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { findCriticalCoupling } from '../../../src/commands/thermo/coupling.js';
import { fitCritical } from '../../../src/commands/thermo/critical.js';

const TEMPERATURES = [12, 10, 8, 6, 5, 4, 3.5, 3, 2.5, 2].map((beta) => 1 / beta);
const [A, E0, B] = [0.15, -1.7, 0.4];
const critical = (T) => A * T - 0.03 * T ** 2 + 0.08 * T ** 4;
const energy = (T) => E0 + B * T ** 3 + 0.3 * T ** 5;

/** Points on the given curves, with normal noise if there is a generator. */
function pointsOf(susceptibility, random?, sizeShift = { susceptibility: 0, energy: 0 }) {
  const noisy = (mean, error) => ({ mean: mean + error * (random?.normal() ?? 0), error });
  return TEMPERATURES.map((temperature) => ({
    temperature,
    susceptibility: noisy(susceptibility(temperature), 2e-5),
    energy: noisy(energy(temperature), 4e-5),
    correlation: 0,
    sizeShift,
  }));
}

test('exact data give back a, and leave no residuals', () => {
  const { susceptibilitySlope, fits, critical: isCritical, warnings } = fitCritical(pointsOf(critical));
  expect(fits.slope.curve[0].value).toBeCloseTo(A, 9);
  expect(Math.abs(zScore(susceptibilitySlope, A))).toBeLessThan(0.5);
  expect(Math.hypot(susceptibilitySlope.error, susceptibilitySlope.systematic)).toBeLessThan(0.01 * A);
  expect(fits.slope.form).toBe('a + k1 T + k2 T^2 + k3 T^3');
  expect(fits.slope.chiSquared).toBeCloseTo(0);
  expect(fits.energy.form).toBe('E0 + b T^3 + k4 T^4 + k5 T^5');
  expect([isCritical, warnings]).toEqual([true, []]);
});

test('over many noisy sets the errors cover the truth, without being idly large', () => {
  const random = seededRandom(1);
  const results = Array.from({ length: 60 }, () => fitCritical(pointsOf(critical, random)));
  const truths = { susceptibilitySlope: A, groundEnergy: E0, energyCoefficient: B, wilsonRatio: A / (3 * B) };
  for (const [name, truth] of Object.entries(truths)) {
    const meanSquare =
      results.reduce((sum, result) => sum + zScore(result[name], truth) ** 2, 0) / results.length;
    expect(Math.sqrt(meanSquare), name).toBeGreaterThan(0.3);
    expect(Math.sqrt(meanSquare), name).toBeLessThan(1.3);
  }
  expect(results.filter((result) => !result.critical).length).toBeLessThan(3);
});

test('the T² term of the free fit has a systematic error, which covers the T⁴ term beyond it', () => {
  const { k2 } = fitCritical(pointsOf(critical)).fits.intercept.parameters;
  expect(k2.systematic).toBeGreaterThan(0);
  expect(Math.abs(zScore(k2, -0.03))).toBeLessThan(2);
});

test('a finite-size shift of every energy is a systematic error of E0', () => {
  const { groundEnergy } = fitCritical(pointsOf(critical, undefined, { susceptibility: 0, energy: 0.01 }));
  expect(groundEnergy.systematic).toBeCloseTo(0.01, 5);
});

const groundOf = (mean, sizeShift = 0) => ({ energy: { mean, error: 4e-5 }, sizeShift });
const combined = ({ error, systematic }) => Math.hypot(error, systematic);

test('a ground run sharpens b, and its size shift is a systematic error of E0', () => {
  const points = pointsOf(critical).slice(4);
  const [without, found] = [undefined, groundOf(E0)].map((ground) => fitCritical(points, ground));
  expect(combined(found.energyCoefficient)).toBeLessThan(0.6 * combined(without.energyCoefficient));
  expect(Math.abs(zScore(found.energyCoefficient, B))).toBeLessThan(1);
  expect(found.fits.energy.points[0].temperature).toBe(0);
  expect(fitCritical(points, groundOf(E0, 0.01)).groundEnergy.systematic).toBeGreaterThan(0.008);
});

test("with a ground run, the Wilson ratio's error has the covariance of each χ with its own energy", () => {
  const points = pointsOf(critical).slice(4);
  const fitted = (change) => fitCritical(points.with(0, { ...points[0], ...change }), groundOf(E0));
  const [plain, correlated] = [fitted({}), fitted({ correlation: 1 })];
  // The coldest χ raises a, and the coldest E raises b, where the ground run would lower it.
  expect(correlated.wilsonRatio.error).toBeLessThan(0.95 * plain.wilsonRatio.error);
});

test('away from a critical point E0 is that of the ground run, or else the poor fit is named', () => {
  const points = pointsOf((T) => 0.001 + A * T).map((point) => ({
    ...point,
    energy: { mean: E0 + point.temperature ** 2, error: 1e-8 },
  }));
  const { groundEnergy, warnings } = fitCritical(points, groundOf(E0, -1e-5));
  expect(groundEnergy).toEqual({ mean: E0, error: 4e-5, systematic: 1e-5 });
  expect(warnings).toHaveLength(1);
  expect(fitCritical(points).warnings[1]).toMatch(/E0 .* is poor/);
});

test('a precise b allows for a term in T⁶', () => {
  const points = pointsOf(critical).map((point) => {
    const T = point.temperature;
    return { ...point, energy: { mean: E0 + B * T ** 3 + 0.1 * T ** 4 + 0.5 * T ** 6, error: 1e-6 } };
  });
  const { energyCoefficient, fits } = fitCritical(points);
  expect(fits.energy.form).toBe('E0 + b T^3 + k4 T^4 + k5 T^5 + k6 T^6');
  expect(Math.abs(zScore(energyCoefficient, B))).toBeLessThan(0.5);
});

test.each([
  ['an ordered', (T) => 0.001 + A * T],
  ['a gapped', (T) => A * T - 0.001],
  ['a gapped', (T) => A * T * Math.exp(-0.4 / T)],
])('%s phase is told from a critical point', (phase, susceptibility) => {
  const result = fitCritical(pointsOf(susceptibility, seededRandom(2)));
  expect(result.critical).toBe(false);
  expect(result.warnings).toEqual([expect.stringMatching(`not critical.*as in ${phase} phase`)]);
});

const scansAround = (root, couplings) =>
  couplings.map((g) => ({ g, temperatures: pointsOf((T) => 0.3 * (root - g) * (1 - T) + A * T) }));

test('g_c is where the intercept vanishes', () => {
  const { criticalCoupling, warnings } = findCriticalCoupling(scansAround(1.907, [1.89, 1.9, 1.92]), 1);
  expect(criticalCoupling.mean).toBeCloseTo(1.907, 9);
  expect(criticalCoupling.error).toBeLessThan(3e-4);
  expect(warnings).toEqual([]);
});

test('g_c has an honest error where χ/T is scale invariant, and so no polynomial in T', () => {
  const random = seededRandom(1);
  const scores = Array.from({ length: 20 }, () => {
    const scans = [2.51, 2.52, 2.53].map((g) => ({
      g,
      temperatures: pointsOf(
        (T) => T * (0.092 - 0.03 * T + 0.045 * T ** 2 + 0.034 * (2.523 - g) * T ** -1.41),
        random,
      ),
    }));
    const { criticalCoupling } = findCriticalCoupling(scans, 1);
    expect(Math.hypot(criticalCoupling.error, criticalCoupling.systematic)).toBeLessThan(0.01);
    return zScore(criticalCoupling, 2.523);
  });
  expect(Math.hypot(...scores) / Math.sqrt(scores.length)).toBeLessThan(1.4);
});

test('g_c outside the couplings, or between two that are too close, is not passed off as known', () => {
  expect(findCriticalCoupling(scansAround(2, [1.89, 1.9, 1.92]), 1).warnings[0]).toContain('outside');
  expect(findCriticalCoupling(scansAround(1.9, [1.9, 1.9001]), 0).criticalCoupling).toBeUndefined();
});

test("the 1/N predictions are the paper's for its velocity, and scale with the cell's area", () => {
  const predict = (lattice) =>
    predictCritical(buildLattice(defineModel({ lattice, size: 4 })), { mean: 1.9001, error: 2e-4 });
  const { susceptibilitySlope, energyCoefficient, wilsonRatio } = predict('bilayer');
  expect(susceptibilitySlope.mean).toBeCloseTo(0.09487, 5);
  expect(susceptibilitySlope.error).toBeCloseTo(0.00002, 6);
  expect(energyCoefficient.mean).toBeCloseTo(0.25435, 5);
  expect(wilsonRatio.mean).toBeCloseTo(0.1243, 4);
  expect(predict('honeycomb').energyCoefficient.mean / energyCoefficient.mean).toBeCloseTo(
    1.5 * Math.sqrt(3),
  );
  expect(predict('dimer').energyCoefficient.mean / energyCoefficient.mean).toBeCloseTo(2);
});
