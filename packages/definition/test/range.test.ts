import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandRange, types } from '../src/index.js';

const reals = (text) => types.list(types.real).read([text]);

test.each([
  ['0.1:0.5:0.1', [0.1, 0.2, 0.3, 0.4, 0.5]],
  ['0.3:-0.3:-0.2', [0.3, 0.1, -0.1, -0.3]],
  ['0.05, 1 : 2 : 1/2,10', [0.05, 1, 1.5, 2, 10]],
  ['1e-30:3.0D-30:1e-30', [1e-30, 2e-30, 3e-30]],
])('the list %s has each value as it would be typed', (text, values) => expect(reals(text)).toEqual(values));

test('every value of a range of thousandths is the number that its decimal is', () => {
  const whole = (min, max) => fc.integer({ min, max });
  fc.assert(
    fc.property(whole(-9000, 9000), whole(1, 700), whole(1, 40), (start, step, count) => {
      const typed = Array.from({ length: count + 1 }, (_, at) => `${start + at * step}e-3`);
      expect(reals(`${typed[0]}:${typed[count]}:${step}e-3`)).toEqual(typed.map(Number));
    }),
    { seed: 1 },
  );
});

test.each([
  ['0:1:0.3', 'does not get from 0 to 1 by steps of 0.3'],
  // These four have Julia's order, start:step:stop.
  ['0:0.25:4', 'Write start:stop:step'],
  ['0.1:0.1:2', 'does not get from 0.1 to 0.1'],
  ['2:-0.5:0.5', 'does not get from 2 to -0.5'],
  ['2:-0.5:0', 'by steps of 0'],
  ['1:10', 'needs three numbers'],
  ['0:x:1', '"x" is not a finite number'],
  ['0:1:1e-300', 'the limit is 10000'],
])('the range %s is refused', (text, cause) => expect(() => expandRange(text)).toThrow(cause));

test('each value of a range is checked, and one number takes none', () => {
  expect(types.list(types.integer(2)).read(['4:12:4'])).toEqual([4, 8, 12]);
  expect(() => types.list(types.integer(2)).read(['4:5:0.5'])).toThrow('4.5 is not a whole number');
  expect(() => types.list(types.positive).read(['0:1:0.5'])).toThrow('0 is not positive');
  expect(() => types.real.read(['0:1:0.5'])).toThrow('a job file scans');
});
