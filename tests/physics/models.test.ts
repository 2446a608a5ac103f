import { runMethod } from '@magnon/driver';
import { chainShape } from '@magnon/engine';
import { exactThermal } from '@magnon/exact';
import { buildLattice, defineModel, graphCell } from '@magnon/lattice';
import { thermalMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { zScore } from '@magnon/statistics';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { modelCorrelators, modelCrossings, modelEnsembles } from '../../tools/calibration/models.js';

const cpu = await createCpuEngine({ threads: 1 });
afterAll(() => cpu.dispose());

const settingsOf = (sweeps) => ({ budget: { sweeps }, chains: 4 });

async function expectMatch({ compare }, settings) {
  const { comparisons } = await compare(cpu, settings);
  expect(comparisons.length).toBeGreaterThan(0);
  expect(comparisons.filter(({ passed }) => !passed)).toEqual([]);
}

test.each([...modelEnsembles, ...modelCrossings, ...modelCorrelators])('$name', (known) =>
  expectMatch(known, settingsOf(8000)),
);

test.each(modelEnsembles.filter(({ model }) => chainShape(model).alternates))('$name, rewired', (known) =>
  expectMatch(known, { ...settingsOf(2000), rewire: 'on' }),
);

async function scoresOf(model, beta) {
  const task = { kind: 'thermal', model, beta, measure: 'winding' };
  const { observables } = (await runMethod(thermalMethod(task), cpu, settingsOf(20_000))).result;
  const [exact] = exactThermal(model, [beta]);
  return Object.entries(observables).map(([name, estimate]) => zScore(estimate, exact[name]));
}

// A turn and an exchange on its one bond form a single loop, so only redrawing their kinds can remove them.
test.each([0.5, 0, -0.5])('a dimer with Δ = %d reaches all its configurations', async (delta) => {
  const dimer = defineModel({ lattice: graphCell('dimer', 2, [{ from: 0, to: 1, coupling: 1, delta }]) });
  const scores = await scoresOf(dimer, 3);
  expect(scores).toHaveLength(5);
  expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4);
});

const tenths = (min, max) => fc.integer({ min, max }).map((count) => count / 10);
const site = fc.record({ spin: fc.constantFrom(0.5, 0.5, 1, 1.5), sign: fc.boolean() });
const bond = fc.record({ size: tenths(0, 20), delta: fc.oneof(fc.constantFrom(1, -1), tenths(-9, 9)) });

/** Up to five sites. Bonds between opposite signs are antiferromagnetic, and neighbours in the list are always bonded. */
function graphOf(sites, bonds) {
  const pairs = sites.flatMap((_, to) => sites.slice(0, to).map((_, from) => ({ from, to })));
  const edges = pairs.flatMap(({ from, to }, at) => {
    const size = bonds[at].size + (to === from + 1 ? 0.2 : -0.7);
    const coupling = sites[from].sign === sites[to].sign ? -size : size;
    return size > 0.05 ? { from, to, coupling, delta: bonds[at].delta } : [];
  });
  const spins = sites.map(({ spin }) => spin);
  return defineModel({ lattice: { ...graphCell('random', sites.length, edges), spins } });
}

test('random small models with no sign problem match exact diagonalization', async () => {
  const all = [];
  const sites = fc.array(site, { minLength: 2, maxLength: 5 });
  const models = fc.tuple(sites, fc.array(bond, { minLength: 10, maxLength: 10 }));
  const matches = fc.asyncProperty(models, tenths(3, 25), async (parts, beta) => {
    const model = graphOf(...parts);
    fc.pre(!buildLattice(model).lockedCycle);
    const scores = await scoresOf(model, beta);
    all.push(...scores);
    expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4.5);
  });
  await fc.assert(matches, { seed: 1, numRuns: 40, endOnFailure: true });
  const deviation = Math.sqrt(all.reduce((sum, z) => sum + z ** 2, 0) / all.length);
  expect(deviation).toBeGreaterThan(0.7);
  expect(deviation).toBeLessThan(1.3);
});
