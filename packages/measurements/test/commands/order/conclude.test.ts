import { combinedError } from '@magnon/fitting';
import { seededRandom } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { conclude } from '../../../src/commands/order/conclude.js';
import { seriesOf, symmetryFor, TRUTH } from './synthetic.js';

const SQUARE = symmetryFor({ lattice: 'square' });
const ORDER = ['magnetization', 'stiffness', 'susceptibility', 'velocity'];

const concluded = (curves, colder = [], symmetry = SQUARE) => conclude(seriesOf(curves), colder, 2, symmetry);
const given = (result) => ORDER.filter((name) => name in result);
const zOf = (result, name) => (result[name].mean - TRUTH[name]) / combinedError(result[name]);
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

test.each([
  ['known', SQUARE, 3e-4],
  ['fitted', { ...SQUARE, torus: undefined }, 1e-3],
])('the errors of the limits hold, if the term of m² in 1/L is %s', (_, symmetry, typical) => {
  const random = seededRandom(1);
  const results = Array.from({ length: 40 }, () => concluded({ random }, [], symmetry));
  for (const name of Object.keys(TRUTH)) {
    const scatter = rms(results.map((result) => zOf(result, name)));
    expect(scatter, name).toBeLessThan(1.25);
    expect(scatter, name).toBeGreaterThan(0.4);
  }
  expect(rms(results.map(({ magnetization }) => combinedError(magnetization)))).toBeLessThan(typical);
});

test('the fit that is shown describes m² itself, known terms included', () => {
  const sizes = seriesOf();
  const { form, points, curve } = conclude(sizes, [], 2, SQUARE).extrapolations.magnetizationSquared;
  expect(form).toMatch(/^c \+ 0\.60\d\/L \+ 0\.31\d ln\(L\)\/L\^2 \+ b/);
  expect(points.at(-1).value.mean).toBeCloseTo(sizes.at(-1).magnetizationSquared.mean, 12);
  expect(Math.max(...curve.map(({ value }) => value))).toBeGreaterThan(points[0].value.mean - 1e-3);
  expect(Math.min(...curve.map(({ value }) => value))).toBeCloseTo(TRUTH.magnetization ** 2, 3);
});

const falling = (size) => Math.exp(-size / 4);
const GAPPED = { magnetizationSquared: (size) => 3 / size ** 2, binderRatio: () => 2.9 };

test.each([
  ['a gapped phase', 'disordered', { ...GAPPED, stiffness: falling, susceptibility: falling }],
  ['weakly coupled chains', 'undecided', GAPPED],
  [
    'a critical point',
    'undecided',
    { magnetizationSquared: (size) => size ** -1.04, binderRatio: () => 2.15 },
  ],
  ['correlations that only grow by cooling', 'undecided', { binderRatio: () => 2.8 }],
  ['a hot lattice', 'undecided', { ...GAPPED, stiffness: falling, susceptibility: (size) => 9 / size ** 2 }],
  ['two sizes', 'undecided', { sizes: [8, 16] }],
])('%s: the phase is %s, and there is only an energy', (_, phase, curves) => {
  const result = concluded(curves);
  expect([result.phase, given(result)]).toEqual([phase, []]);
  expect(result.energy.mean).toBeCloseTo(TRUTH.energy, 3);
  expect(result.warnings[0]).toMatch(/order/);
});

test('an energy that converges exponentially is within its error', () => {
  const random = seededRandom(1);
  const curves = { ...GAPPED, energy: (size) => TRUTH.energy + 0.02 * Math.exp(-size / 2), random };
  expect(rms(Array.from({ length: 40 }, () => zOf(concluded(curves), 'energy')))).toBeLessThan(1.25);
});

test('an easy plane that the sizes do not feel yet is ordered, but has no limits', () => {
  const plane = symmetryFor({ lattice: 'square', delta: 0.99 });
  const curves = { transverse: 1, binderRatio: () => 1.55 };
  const weak = concluded({ ...curves, outOfPlane: () => 0.5 }, [], plane);
  expect([weak.phase, given(weak)]).toEqual(['ordered', []]);
  expect(weak.warnings[0]).toContain('weak anisotropy');
  expect(given(concluded({ ...curves, outOfPlane: () => 0.01 }, [], plane))).toEqual(ORDER);
});

test.each([
  [8, ['magnetization', 'stiffness'], 'Lower --beta-ratio'],
  [0.05, ['magnetization', 'susceptibility'], 'ρ_s is left out'],
])('at β = %d L some windings are too few, and only %j are given', (betaRatio, names, advice) => {
  const result = concluded({ betaRatio });
  expect(given(result)).toEqual(names);
  expect(result.warnings.join()).toContain(advice);
  expect(result.warnings.join().includes('temperature is too high')).toBe(betaRatio < 1);
});

test('a limit that noise could explain is left out', () => {
  const result = concluded({ sizes: [16, 20, 24, 32], noise: 0.02 });
  expect(result.phase).toBe('ordered');
  expect(result).not.toHaveProperty('stiffness');
  expect(result.warnings.join()).toContain('ρ_s is left out: it is');
});

test('a limit that changes at twice the β gets the change as a systematic error', () => {
  const same = concluded({}, seriesOf({ betaRatio: 1 }));
  expect(same.warnings).toEqual([]);
  expect(same.energy.systematic).toBeLessThan(1e-4);

  const changed = concluded({}, seriesOf({ betaRatio: 1, energy: () => TRUTH.energy - 0.001 }));
  expect(changed.warnings).toEqual([expect.stringContaining('energy has not converged in temperature')]);
  expect(changed.energy.systematic).toBeCloseTo(0.001, 4);
});

test('errors that ρ_s and χ⊥ share cancel in the velocity', () => {
  const sizes = seriesOf();
  const shared = sizes.map((one) => ({
    ...one,
    covariance: 0.9 * one.stiffness.error * one.susceptibility.error,
  }));
  const [apart, together] = [sizes, shared].map((series) => conclude(series, [], 2, SQUARE).velocity.error);
  expect(together / apart).toBeCloseTo(Math.sqrt(0.1), 1);
});
