import { expect, test } from 'vitest';
import { drift, seededRandom } from '../src/index.js';
import { autoregressive, expectStandardNormal, repeat } from './data.js';

test.each([
  { chains: 1, rows: 5 },
  { chains: 1, rows: 128, rowLength: 8, time: 2 },
  { chains: 4, rows: 33, rowLength: 8, time: 2 },
  { chains: 15, rows: 16, rowLength: 8, time: 2 },
  { chains: 16, rows: 8, time: 20 },
  { chains: 200, rows: 2, time: 5 },
])('is standard normal in equilibrium for %j', (shape) => {
  const random = seededRandom(1);
  expectStandardNormal(repeat(600, () => drift(autoregressive(random, shape), 0)));
});

test('sees a bias of a tenth of the spread in 10⁴ chains of 20 steps', () => {
  const shape = { chains: 10000, rows: 4, rowLength: 5, time: 3 };
  expect(drift(autoregressive(seededRandom(2), { ...shape, offset: -0.2 }), 0)).toBeLessThan(-5);
  expect(Math.abs(drift(autoregressive(seededRandom(2), shape), 0))).toBeLessThan(4);
});

test('a transient in one long chain does not hide in its own scatter', () => {
  const series = autoregressive(seededRandom(3), {
    chains: 1,
    rows: 256,
    rowLength: 16,
    time: 4,
    offset: 300,
  });
  expect(drift(series, 0)).toBeGreaterThan(5);
});

test('is finite for degenerate data', () => {
  expect(drift([], 0)).toBe(0);
  expect(drift([{ rows: [[1]] }, { rows: [[2]] }], 0)).toBe(0);
  expect(drift([{ rows: repeat(40, () => [0.1]) }], 0)).toBe(0);
  expect(drift([{ rows: repeat(40, (i) => [i === 0 ? 1 : 0]) }], 0)).toBe(40);
});
