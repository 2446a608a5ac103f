import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatEstimate } from '../src/index.js';

test.each([
  [1.65847, 0.0004, undefined, '1.6585(4)'],
  [1.65847, 0.00123, undefined, '1.6585(12)'],
  [1.65847, 0.00096, undefined, '1.6585(10)'],
  [1.65847, 0.00197, undefined, '1.658(2)'],
  [0.99996, 0.0004, undefined, '1.0000(4)'],
  [-0.00001, 0.003, undefined, '0.000(3)'],
  [-0.66944, 0.00002, undefined, '-0.66944(2)'],
  [123.44, 1.2, undefined, '123.4(1.2)'],
  [123.44, 0.97, undefined, '123.4(1.0)'],
  [123.44, 4, undefined, '123(4)'],
  [12345, 67, undefined, '12350(70)'],
  [2.314e-7, 5e-9, undefined, '2.31(5)e-7'],
  [9.9999e-7, 5e-9, undefined, '1.000(5)e-6'],
  [6.022e23, 3e20, undefined, '6.022(3)e23'],
  [0, 3e-9, undefined, '0(3)e-9'],
  [0.1 + 0.2, 0, undefined, '0.3'],
  [0, 0, 0, '0'],
  [1.65847, 0.0004, 0.0012, '1.6585(4)(12)'],
  [1.65847, 0.0004, 0, '1.6585(4)(0)'],
  [1.65847, 0, 0.003, '1.658(0)(3)'],
  [1.5, Infinity, undefined, '1.5 ± Infinity'],
])('%d ± %d ± %s is %s', (mean, error, systematic, text) => {
  expect(formatEstimate({ mean, error, systematic })).toBe(text);
});

test('the text reads back as the estimate', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(-1e5, 1e5),
    between(1, 10),
    fc.integer({ min: -30, max: 30 }),
    (z, digits, power) => {
      const error = digits * 10 ** power;
      const text = formatEstimate({ mean: z * error, error });
      const [, value, decimals = '', bracket, exponent = 0] =
        /^(-?\d+(?:\.(\d+))?)\(([\d.]+)\)(?:e(-?\d+))?$/.exec(text);
      const unit = 10 ** exponent;
      const shownError = bracket * unit * (bracket.includes('.') ? 1 : 10 ** -decimals.length);
      expect(Math.abs(shownError / error - 1)).toBeLessThan(0.21);
      expect(Math.abs((value * unit) / error - z)).toBeLessThan(0.26);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
