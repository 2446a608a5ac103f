import { exactThermal } from '@magnon/exact';
import { defineModel, graphCell } from '@magnon/lattice';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { afterAll, expect, test } from 'vitest';
import { frustratedGraph, sampledScores } from '../../tools/calibration/frustrated.js';

const cpu = await createCpuEngine({ threads: 1 });
afterAll(() => cpu.dispose());

test('a triangle with a weak bond beside it is refused, and exact has its energy', async () => {
  const triangle = [0, 1, 2].map((from) => ({ from, to: (from + 1) % 3, coupling: -1, delta: -1 }));
  const pendant = { from: 0, to: 3, coupling: -0.021, delta: 0 };
  const model = defineModel({ lattice: graphCell('pendant', 4, [...triangle, pendant]) });
  expect(await sampledScores(cpu, model, 2, 100)).toBeUndefined();
  // From an independent dense diagonalization.
  expect(exactThermal(model, [2])[0].energy).toBeCloseTo(-0.2709226, 7);
});

// `npm run validate -- frustrated` draws many more.
test('graphs with frustrated S^z S^z couplings are refused, or agree with exact diagonalization', async () => {
  const [graphs, accepted] = [120, []];
  for (let seed = 1; seed <= graphs; seed++) {
    const { model, beta } = frustratedGraph(seed);
    const scores = await sampledScores(cpu, model, beta, 4000, seed);
    if (scores) accepted.push(scores);
    expect(Math.max(...(scores ?? []).map(Math.abs)), `graph ${seed}`).toBeLessThan(4.5);
  }
  expect(accepted.length).toBeGreaterThan(graphs / 3);
  const all = accepted.flat();
  expect(all.length).toBeGreaterThan(6 * accepted.length);
  expect(Math.hypot(...all) / Math.sqrt(all.length)).toBeLessThan(1.3);
});
