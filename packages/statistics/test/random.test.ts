import { expect, test } from 'vitest';
import { seededRandom } from '../src/index.js';
import { average, expectStandardNormal, repeat } from './data.js';

test('normal deviates have the right moments', () => {
  const values = repeat(100000, seededRandom(0).normal);
  expectStandardNormal(values);
  expect(Math.abs(average(values.map((x) => x ** 4)) - 3)).toBeLessThan(4 * Math.sqrt(96 / values.length));
});

test('the first numbers of neighbouring seeds are unrelated', () => {
  const first = repeat(10001, (seed) => seededRandom(seed).normal());
  expectStandardNormal(first);
  expectStandardNormal(repeat(10000, (i) => first[i] + first[i + 1]).map((x) => x / Math.SQRT2));
});

test('every bit of the seed counts, and a seed repeats', () => {
  const seeds = [1, -1, 2 ** 32 + 1, 2 ** 32 - 1, 2 ** 52 + 1, 1];
  expect(new Set(seeds.map((seed) => seededRandom(seed).uniform())).size).toBe(5);
  expect(() => seededRandom(0.5)).toThrow(/integer/);
});
