import { measure } from '@magnon/definition';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { exact, thermo } from '../../../src/index.js';

test('a size whose half would wrap a second neighbour onto itself runs without that check', async () => {
  const bonds = [
    { from: 0, to: 0, offset: [1], coupling: 1 },
    { from: 0, to: 0, offset: [2], coupling: -0.3 },
  ];
  const model = { lattice: { vectors: [[1]], sites: [[0]], bonds }, size: 4 };
  const input = { ...model, temperatures: [1], sweeps: 4000, chains: 2 };
  const { runs, temperatures } = await measure(thermo, input, { engine: createSingleThreadEngine() });
  const { observables } = await measure(exact, { ...model, beta: 1 });
  expect(runs.map(({ size }) => size)).toEqual([[4]]);
  expect(Math.abs(zScore(temperatures[0].energy, observables.energy))).toBeLessThan(4);
});
