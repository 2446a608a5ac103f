// A few of the cases of `npm run validate -- models`, and what models.json lacks.
import { measure } from '@magnon/definition';
import { exactThermal } from '@magnon/exact';
import { defineModel } from '@magnon/lattice';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { correlations } from '../../packages/measurements/src/commands/correlations/definition.js';
import { modelCorrelations } from '../../tools/calibration/correlations.js';

const engine = createSingleThreadEngine();

test.each([
  '--lattice square --size 4x2 --beta 3, by distance',
  '--lattice chain --size 6 --spin 1 --delta 0.5 --beta 0.6, by distance',
  '--lattice lattices/triangular-xxz.toml --size 4x3 --beta 0.6, by distance',
  '--lattice lattices/mixed-chain.toml --size 4 --beta 0.8, sums of correlations',
  '--lattice lattices/two-deltas.toml --size 4 --beta 1.2, sums of correlations',
  '--lattice lattices/signed-cluster.txt --delta 0.5 --beta 5, sums of correlations',
  '--lattice chain --size 8 --delta -0.5 --beta 6, sums of correlations',
  '--lattice ladder --size 4 --g -1 --delta 0.5 --beta 5, in time',
])('%s', async (name) => {
  const { compare } = modelCorrelations.find((known) => known.name === name);
  const { comparisons } = await compare(engine, { budget: { sweeps: 4000 }, chains: 2, thermalization: 100 });
  expect(comparisons.length).toBeGreaterThan(2);
  expect(comparisons.filter(({ passed }) => !passed)).toEqual([]);
  expect(Math.max(...comparisons.map(({ estimate }) => estimate.error))).toBeLessThan(0.04);
});

const run = (input) => measure(correlations, { chains: 2, thermalization: 100, ...input }, { engine });

test('an open chain of odd length wraps no distance around, and has the momentum π', async () => {
  const model = { lattice: 'chain', size: 5, boundary: 'open' };
  const { distances, momenta } = await run({ ...model, beta: 2, sweeps: 10_000 });
  const [exact] = exactThermal(defineModel(model), [2]);
  expect(distances.map(({ offset: [x], distance }) => [x, distance])).toEqual(
    [0, 1, 2, 3, 4, -4, -3, -2, -1].map((x) => [x, Math.abs(x)]),
  );
  const atPi = momenta.find(({ k }) => k === 'pi');
  // Three components on each of four bonds, for five sites.
  const onBond = { mean: (5 * exact.energy) / 12, error: 0 };
  for (const z of [
    zScore(distances[1].zz, onBond),
    zScore(atPi.structureFactor, exact.structureFactor),
    zScore(momenta[0].susceptibility, exact.susceptibility),
  ])
    expect(Math.abs(z)).toBeLessThan(4);
  expect(distances[1].zz.error).toBeLessThan(0.002);
});

test('the error of a cold dimer allows for the triplet that was never seen', async () => {
  const beta = 12;
  const dimer = { lattice: 'chain', size: 2, boundary: 'open' };
  const { distances, warnings } = await run({ ...dimer, beta, sweeps: 500 });
  const exact = (Math.exp(-beta) - 1) / (4 + 12 * Math.exp(-beta));
  expect(distances[1].zz.mean).toBeCloseTo(-1 / 4, 7);
  expect(Math.abs(zScore(distances[1].zz, exact))).toBeLessThan(4);
  expect(warnings.join()).toContain('too rare');
});
