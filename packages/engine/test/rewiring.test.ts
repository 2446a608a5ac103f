import { defineModel } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { buildTables, ensembleKey, expectedOperators, sweepWork, withRewiring } from '../src/index.js';

const thermal = (lattice, size, beta, more = {}) => ({
  kind: 'thermal',
  model: defineModel({ lattice, size, ...more }),
  beta,
  measure: 'winding',
});

test.each([
  ['square', 16, 9.65, true],
  ['square', 16, 128, true],
  ['cubic', 6, 3.6, true],
  ['square', 8, 4.85, false],
  ['square', 64, 1, false],
  ['square', 16, 2000, false],
  ['square', [128, 2], 40, false],
  ['chain', 512, 300, false],
  ['ladder', 256, 150, false],
])('by default the %s lattice of size %j at β = %d is rewired: %s', (lattice, size, beta, expected) => {
  const task = thermal(lattice, size, beta);
  expect('rewire' in withRewiring(task)).toBe(expected);
  expect(withRewiring(withRewiring(task, 'on'), 'off')).toEqual(task);
  expect(buildTables(withRewiring(task, 'on')).places.mostPlaces).toBeGreaterThan(0);
});

test('settings of one’s own are kept, and key no other chain', () => {
  const plain = thermal('square', 16, 9.65);
  const task = { ...plain, rewire: { share: 0.3, rounds: [2] } };
  expect(withRewiring(task, 'on')).toBe(task);
  expect(ensembleKey({ task, seed: 1 })).toBe(ensembleKey({ task: plain, seed: 1 }));
  expect(sweepWork(plain)).toBe(expectedOperators(plain) + 16 ** 2);
  expect(sweepWork(task, 'thermalizing')).toBe(sweepWork(plain));
  expect(sweepWork(task)).toBeGreaterThan(2 * sweepWork(plain));
});

const meanOf = ({ first, thresholds }) => thresholds.reduce((sum, word) => sum + 1 - word / 2 ** 32, first);

test.each([0.01, 0.4, 0.9])('darts and idle places have the same share, %d, and stay in bounds', (share) => {
  const { places } = buildTables({ ...thermal('bilayer', 4, 3, { g: 2.5 }), rewire: { share, rounds: [1] } });
  expect(1 - Math.exp(-meanOf(places.darts) / places.span)).toBeCloseTo(share, 8);
  expect(meanOf(places.idle)).toBeCloseTo((share * 3 * (64 + 2.5 * 16)) / 2, 6);
  const [darts, idle] = [places.darts, places.idle].map(({ first, thresholds }) => first + thresholds.length);
  expect(places.mostPlaces).toBeGreaterThanOrEqual(Math.min(places.span, darts + idle));
});

test.each([
  [{ share: 0, rounds: [4] }, /share/],
  [{ share: 1, rounds: [4] }, /share/],
  [{ share: 0.1, rounds: [] }, /levels/],
  [{ share: 0.1, rounds: [2.5] }, /rounds in a level/],
  [{ share: 0.1, rounds: [200, 200, 200] }, /product/],
])('the settings %j are refused', (rewire, message) => {
  expect(() => buildTables({ ...thermal('square', 4, 1), rewire })).toThrow(message);
});
