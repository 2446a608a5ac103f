import { expect, test } from 'vitest';
import { propagate, zScore } from '../src/index.js';

test('zScore adds statistical and systematic errors in quadrature', () => {
  expect(zScore({ mean: 11, error: 3, systematic: 4 }, 1)).toBe(2);
  expect(zScore({ mean: 0, error: 3, systematic: 4 }, { mean: 13, error: 12 })).toBeCloseTo(-1, 14);
});

test('exact values agree or disagree absolutely', () => {
  expect(zScore({ mean: 1, error: 0 }, 1)).toBe(0);
  expect(zScore({ mean: 1, error: 0 }, 2)).toBe(-Infinity);
});

test('propagate uses correlations, and ignores arguments that do not enter', () => {
  // prettier-ignore
  const [correlated, singular] = [[[4, 2], [2, 9]], [[4, 0], [0, Infinity]]];
  expect(propagate([1, -1], correlated)).toBe(3);
  expect(propagate([1, 0], singular)).toBe(2);
  expect(propagate([1, 1], singular)).toBe(Infinity);
  expect(() => propagate([1], correlated)).toThrow(RangeError);
});
