import { extrapolate, parseSizeForm } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import { seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';

const SIZES = [6, 8, 10, 12, 16, 24, 32];
const pointsOf = (curve, error, noise = () => 0, sizes = SIZES) =>
  sizes.map((size) => ({ size, value: { mean: curve(size) + error * noise(), error } }));
const limit = (points, form) => extrapolate(points, parseSizeForm(form));
const twoTerms = (size) => 2 + 3 / size ** 3 - 20 / size ** 4;

test('the fit of most weight has as many terms as the precision calls for', () => {
  expect(limit(pointsOf(twoTerms, 1e-2), '3+').fit.form).toBe('c + b/L^3');
  const { value, fit, warnings } = limit(pointsOf(twoTerms, 1e-6), '3+');
  expect(fit.form).toBe('c + b1/L^3 + b2/L^4');
  expect(fit.parameters.b2.mean).toBeCloseTo(-20, 6);
  expect(Math.abs(value.mean - 2)).toBeLessThan(1e-6);
  expect(value.error).toBeLessThan(2e-6);
  expect(fit.curve[0]).toEqual({ inverseSize: 0, value: fit.parameters.c.mean });
  expect(fit.curve.at(-1).value).toBeCloseTo(twoTerms(6), 10);
  expect(warnings).toEqual([]);
});

test('the limit of three sizes is the average of their three fits, by the information criterion', () => {
  const points = pointsOf(twoTerms, 1e-3, () => 0, [6, 8, 12]);
  const fits = [limit(points, '3'), limit(points, '3,4'), limit(points.slice(1), '3')];
  const weights = [Math.exp(-fits[0].fit.chiSquared / 2), Math.exp(-3 / 2), Math.exp(-3 / 2)];
  const sum = (terms) => terms.reduce((total, term) => total + term);
  const mean = sum(fits.map(({ value }, at) => weights[at] * value.mean)) / sum(weights);
  expect(limit(points, '3+').value.mean).toBeCloseTo(mean, 12);
});

test('a fixed form gives its own fit, and a systematic error that covers the term it lacks', () => {
  const { value, fit } = limit(pointsOf(twoTerms, 3e-4), '3');
  expect(value.mean).toBe(fit.parameters.c.mean);
  expect(Math.abs(value.mean - 2)).toBeGreaterThan(3 * fit.parameters.c.error);
  expect(Math.abs(zScore(value, 2))).toBeLessThan(2);
});

const withSystematic = (points, systematicAt) =>
  points.map(({ size, value }) => ({ size, value: { ...value, systematic: systematicAt(size) } }));

test.each(['3+', '3,4', 'free', 'constant'])(
  'a systematic error that all sizes share does not average out: %s',
  (form) => {
    const flat = pointsOf((size) => 2 + (form === 'free' ? 50 / size ** 2 : 0), 1e-5);
    const { value } = limit(
      withSystematic(flat, () => 1e-3),
      form,
    );
    expect(value.systematic).toBeGreaterThanOrEqual(1e-3);
    expect(value.systematic).toBeLessThan(3e-3);
    expect(value.error).toBeLessThan(3e-5);
  },
);

test('a size that is off by its large systematic error does not move the limit', () => {
  const points = pointsOf((size) => 2 + 3 / size ** 3 + (size === 32 ? 0.1 : 0), 1e-4);
  const { value, warnings } = limit(
    withSystematic(points, (size) => (size === 32 ? 0.1 : 0)),
    '3+',
  );
  expect(value.mean).toBeCloseTo(2, 5);
  expect(value.systematic).toBeLessThan(5e-4);
  expect(warnings).toEqual([]);
});

test('an open form that no fit follows is called poor', () => {
  const zigzag = pointsOf((size) => 2 + 0.01 * (-1) ** SIZES.indexOf(size), 1e-4);
  const { value, warnings } = limit(zigzag, '3+');
  expect(warnings).toEqual([expect.stringContaining('is poor')]);
  expect(Math.abs(zScore(value, 2))).toBeLessThan(2);
});

test('a form that the user fixed keeps every size, and says when it is poor', () => {
  const { value, fit, warnings } = limit(pointsOf(twoTerms, 1e-6), 'constant');
  expect(fit.points).toHaveLength(SIZES.length);
  expect(fit.points.reduce((sum, { residual }) => sum + residual ** 2, 0) / fit.chiSquared).toBeCloseTo(1);
  expect(warnings).toEqual([expect.stringContaining('is poor')]);
  expect(value.error).toBeGreaterThan(100 * fit.parameters.c.error);
});

test('a free exponent is recovered, without a smallest size that does not follow it', () => {
  const { value, fit } = limit(
    pointsOf((size) => 1.9 + 2 / size ** 1.67 + (size === 6 ? 0.02 : 0), 1e-5),
    'free',
  );
  expect(fit.points[0].size).toBe(8);
  expect(fit.parameters.a.mean).toBeCloseTo(1.67, 3);
  expect(Math.abs(zScore(value, 1.9))).toBeLessThan(0.1);
  expect(value.error).toBeLessThan(1e-4);
});

test('values that do not converge are warned about', () => {
  const { warnings } = limit(pointsOf(Math.log, 0.05), 'free');
  expect(warnings).toContainEqual(expect.stringContaining('more slowly than 1/L'));
});

test('too few sizes are not extrapolated, or not trusted', () => {
  const [one, two] = [[8], [8, 16]].map((sizes) => pointsOf(twoTerms, 1e-3, () => 0, sizes));
  expect(limit(one, '3+')).toEqual({
    value: one[0].value,
    warnings: [expect.stringContaining('not extrapolated')],
  });
  expect(limit(two, 'free')).toEqual({ value: two[1].value, warnings: [expect.stringContaining('3 sizes')] });
  const { value, warnings } = limit(two, '3+');
  expect(value.systematic).toBeCloseTo(Math.abs(value.mean - twoTerms(16)), 10);
  expect(warnings).toEqual([expect.stringContaining('nothing tests it')]);
});

test('repeated sizes and missing error bars are refused', () => {
  expect(() =>
    limit(
      pointsOf(twoTerms, 1, () => 0, [8, 8]),
      '3',
    ),
  ).toThrow(InputError);
  expect(() => limit(pointsOf(twoTerms, 0), '3')).toThrow(/no error bar/);
  expect(() =>
    limit(
      withSystematic(pointsOf(twoTerms, 1), () => NaN),
      '3',
    ),
  ).toThrow(/must be finite/);
});

// The middle precisions are the trap: the second term is nearly significant, and biases a fit that omits it.
test.each([
  ...[3e-3, 1e-3, 5e-4, 3e-4, 1e-4].map((error) => ({ form: '3+', error, curve: twoTerms, trials: 200 })),
  ...[3e-3, 3e-4].map((error) => ({ form: 'free', error, curve: (size) => 2 + size ** -1.67, trials: 30 })),
])('noisy data give an honest error: $form with errors of $error', ({ form, error, curve, trials }) => {
  const random = seededRandom(1);
  const scores = Array.from({ length: trials }, () =>
    zScore(
      limit(
        pointsOf(curve, error, () => random.normal()),
        form,
      ).value,
      2,
    ),
  );
  const spread = Math.sqrt(scores.reduce((sum, z) => sum + z * z, 0) / trials);
  expect(spread).toBeGreaterThan(0.4);
  expect(spread).toBeLessThan(1.1);
});

test('an error that correlated sizes share is that of their limit, and does not enter χ²', () => {
  const [own, shared] = [1e-5, 1e-3];
  const independent = limit(pointsOf(twoTerms, own), '3+');
  const points = pointsOf((size) => twoTerms(size) + shared, Math.hypot(own, shared)).map((point) => ({
    ...point,
    covariance: Object.fromEntries(
      SIZES.filter((size) => size > point.size).map((size) => [size, shared ** 2]),
    ),
  }));
  const { value, fit } = limit(points, '3+');
  expect(fit.form).toBe(independent.fit.form);
  expect(value.mean).toBeCloseTo(independent.value.mean + shared, 8);
  expect(value.error).toBeCloseTo(Math.hypot(independent.value.error, shared), 8);
});
