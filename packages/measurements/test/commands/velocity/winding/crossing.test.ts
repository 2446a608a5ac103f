import { expect, test } from 'vitest';
import { solveCrossing } from '../../../../src/commands/velocity/winding/crossing.js';
import {
  gappedWarning,
  obliqueWarnings,
  showsOrder,
} from '../../../../src/commands/velocity/winding/gapped.js';

const ERROR = 0.01;
const pointsOf = (betas, logRatio, findings = () => []) =>
  betas.map((beta) => ({
    beta,
    logRatio: { mean: logRatio(Math.log(beta)), error: ERROR },
    windingSquared: { mean: 0.5, error: ERROR },
    findings: findings(beta),
  }));
const curved = (root) => (x) => 2 * (x - Math.log(root)) + (x - Math.log(root)) ** 2;

test.each([10, 10.5, 8.5])('a curved ratio is solved for its root at %s', (root) => {
  expect(solveCrossing(pointsOf([9, 10, 11], curved(root))).betaStar.mean).toBeCloseTo(root, 9);
});

test("a root on a point has that point's error over the slope, and heeds its findings alone", () => {
  const { betaStar, findings } = solveCrossing(pointsOf([9, 10, 11], curved(10), (beta) => [beta]));
  expect(betaStar.error).toBeCloseTo((10 * ERROR) / 2, 9);
  expect(findings).toEqual([10]);
});

test('a ratio that falls, or was not measured, has no crossing', () => {
  expect(solveCrossing(pointsOf([9, 10, 11], (x) => Math.log(10) - x))).toBeUndefined();
  expect(solveCrossing(pointsOf([9, 10, 11], () => -Infinity))).toBeUndefined();
});

const falling = (factor, error) =>
  [8, 16, 32].map((size, index) => ({ size, windingSquared: { mean: 0.2 * factor ** index, error } }));

test('a gapped phase needs a fall of over 30% per doubling that is significant', () => {
  expect(gappedWarning(falling(0.6, 1e-3))).toContain('gapped phase');
  expect(gappedWarning(falling(0.75, 1e-3))).toBeUndefined();
  expect(gappedWarning(falling(0.6, 0.03))).toBeUndefined();
});

test('one size shows a gapped phase if its ⟨W²⟩ is far below that of the gapless chain', () => {
  const warningAt = (mean, error) => gappedWarning([{ size: 12, windingSquared: { mean, error } }]);
  expect(warningAt(0.024, 1e-3)).toContain('gapped phase');
  expect(warningAt(0.024, 0.01)).toBeUndefined();
  expect(warningAt(1 / (4 * Math.PI), 1e-4)).toBeUndefined();
});

test('repeated temperatures are averaged, and do not count towards a parabola', () => {
  const straight = (x) => 2 * (x - Math.log(10));
  expect(solveCrossing(pointsOf([9, 9, 11], straight)).betaStar.mean).toBeCloseTo(10, 9);
  expect(solveCrossing(pointsOf([9, 9], straight))).toBeUndefined();
});

test.each([
  [1, 0.001, true, 0],
  [0.6, 0.001, false, 0],
  [0.05, 0.001, false, 1],
  [1, 1, false, 0],
])('windings that grow as L^%s, with errors of %s, show order: %s', (power, error, isOrdered, warnings) => {
  const sizes = [8, 16, 32].map((size) => ({ size, windingSquared: { mean: 0.1 * size ** power, error } }));
  expect([showsOrder(sizes), obliqueWarnings(sizes).length]).toEqual([isOrdered, warnings]);
});
