import { runMethod } from '@magnon/driver';
import { thermalMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { afterAll, describe, expect, test } from 'vitest';
import { crossings, ensembles } from '../../tools/calibration/known.js';

const cpu = await createCpuEngine();
const reference = createReferenceEngine();
afterAll(() => cpu.dispose());

const CHAINS = 4;
const fourByFour = ensembles.find(({ name }) => name === 'square 4x4, β = 2.5');
// Every engine gives the pilots the same bins, so the fast one runs them.
const settingsOf = (sweeps, chains = CHAINS) => ({ budget: { sweeps }, chains, pilotEngine: cpu });
const missesOf = ({ comparisons }) =>
  comparisons.filter(({ passed }) => !passed).map(({ quantity }) => quantity);

// The slow engine needs few sweeps: the conformance suite shows that its bins are those of the fast one.
describe.each([
  { engine: reference, sweeps: 1000 },
  { engine: cpu, sweeps: 40_000 },
])('the $engine.name engine against exact diagonalization', ({ engine, sweeps }) => {
  test.each(ensembles)('$name', async ({ compare }) => {
    const found = await compare(engine, settingsOf(sweeps));
    expect(found.comparisons).toHaveLength(8);
    expect(missesOf(found)).toEqual([]);
  });

  test.each(crossings)('$name', async ({ compare }) => {
    const [{ passed, estimate }] = (await compare(engine, settingsOf(sweeps))).comparisons;
    expect(passed).toBe(true);
    expect(estimate.error / estimate.mean).toBeLessThan(1.5 / Math.sqrt(CHAINS * sweeps));
  });
});

test('a weight that is 1% too large for every operator fails the comparison', async () => {
  const heavier = ({ task, ...spec }) => ({ ...spec, task: { ...task, beta: 1.01 * task.beta } });
  const wrong = {
    suggestChains: (task) => cpu.suggestChains(task),
    checkFit: (specs) => cpu.checkFit(specs),
    open: (specs) => cpu.open(specs.map(heavier)),
  };
  const found = await fourByFour.compare(wrong, settingsOf(40_000));
  expect(missesOf(found)).toEqual(expect.arrayContaining(['energy', 'windingX2']));
});

describe('4096 chains of 20 sweeps', () => {
  test('match the exact values after a short automatic thermalization', async () => {
    const found = await fourByFour.compare(cpu, settingsOf(20, 4096));
    expect(found.comparisons.filter(({ z }) => !(Math.abs(z) < 4))).toEqual([]);
    expect(found.warnings).toEqual([]);
    expect(found.thermalization).toBeLessThanOrEqual(128);
  });

  test('are found to drift after too little', async () => {
    const method = thermalMethod({ kind: 'thermal', model: fourByFour.model, beta: 2.5, measure: 'winding' });
    const { result } = await runMethod(method, cpu, { ...settingsOf(20, 4096), thermalization: 4 });
    expect(result.diagnostics.energy.failed).toContain('drift');
  });
});
