import { extrapolate, parseSizeForm } from '@magnon/analysis';
import { InputError } from '@magnon/lattice';
import { seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';

const SIZES = [6, 8, 10, 12, 16, 24, 32];
const pointsOf = (curve, error, noise = () => 0, sizes = SIZES) =>
  sizes.map((size) => ({ size, value: { mean: curve(size) + error * noise(), error } }));
const limit = (points, form) => extrapolate(points, parseSizeForm(form));
const twoTerms = (size) => 2 + 3 / size ** 3 - 20 / size ** 4;

test('terms are added only as the precision calls for them', () => {
  expect(limit(pointsOf(twoTerms, 1e-2), '3+').fit.form).toBe('c + b/L^3');
  const { value, fit, warnings } = limit(pointsOf(twoTerms, 1e-6), '3+');
  expect(fit.form).toBe('c + b1/L^3 + b2/L^4');
  expect(fit.parameters.b2.mean).toBeCloseTo(-20, 6);
  expect(value.mean).toBeCloseTo(2, 10);
  expect(fit.curve[0]).toEqual({ inverseSize: 0, value: value.mean });
  expect(fit.curve.at(-1).value).toBeCloseTo(twoTerms(6), 10);
  expect(warnings).toEqual([]);
});

test('the systematic error is the larger shift from the next term and from dropping the smallest size', () => {
  const points = pointsOf(twoTerms, 1e-3);
  const { value } = limit(points, '3');
  const shifts = [limit(points, '3,4'), limit(points.slice(1), '3')].map((other) =>
    Math.abs(other.value.mean - value.mean),
  );
  expect(value.systematic).toBeGreaterThan(0);
  expect(value.systematic).toBeCloseTo(Math.max(...shifts), 12);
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
  expect(value.systematic).toBeCloseTo(Math.abs(value.mean - twoTerms(16)), 12);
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
});

// The middle precisions are the trap: the second term is nearly significant, and biases a fit that omits it. No rule
// that reads the terms from the data escapes this; docs/methods/winding.md gives the worst case as 30% too small.
test.each([
  ...[3e-3, 1e-3, 5e-4, 3e-4, 1e-4].map((error) => ({ form: '3+', error, curve: twoTerms, trials: 400 })),
  ...[3e-3, 3e-4].map((error) => ({ form: 'free', error, curve: (size) => 2 + size ** -1.67, trials: 40 })),
])(
  'choosing from noisy data keeps the error within its stated limit: $form with errors of $error',
  ({ form, error, curve, trials }) => {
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
    expect(spread).toBeLessThan(1.3);
  },
);
