import { runMethod, scheduleMethod } from '@magnon/driver';
import { simulate } from '@magnon/engine';
import { exactThermal } from '@magnon/exact';
import { defineModel } from '@magnon/lattice';
import { thermoMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { zScore } from '@magnon/statistics';
import { afterAll, expect, test } from 'vitest';
import exact from '../../../../../tests/data/exact.json' with { type: 'json' };

const engine = await createCpuEngine({ threads: 1 });
afterAll(() => engine.dispose());

const methodOf = (lattice, options) =>
  thermoMethod({ modelAt: (size, g) => defineModel({ lattice, size, g }), velocity: 'none', ...options });
const measure = async (lattice, options, sweeps) =>
  (await runMethod(methodOf(lattice, options), engine, { budget: { sweeps }, chains: 2 })).result;

test('χ and E of a small bilayer are the exact ones, per cell of two sites', async () => {
  const { size, g, points } = exact.thermal.find(({ lattice }) => lattice === 'bilayer');
  const [{ beta, susceptibility, energy }] = points;
  const { temperatures } = await measure(
    'bilayer',
    { size, couplings: [g], temperatures: [1 / beta] },
    20_000,
  );
  expect(Math.abs(zScore(temperatures[0].susceptibility, 2 * susceptibility))).toBeLessThan(4);
  expect(Math.abs(zScore(temperatures[0].energy, 2 * energy))).toBeLessThan(4);
  expect(temperatures[0].energy.error).toBeLessThan(0.01);
});

test('the chain reaches the Bethe-ansatz maximum of χ on a lattice of its own choice', async () => {
  // Johnston et al., Phys. Rev. B 61, 9558 (2000).
  const result = await measure('chain', { temperatures: [0.640851, 0.1] }, 8000);
  const [cold, warm] = result.temperatures;
  expect(Math.abs(zScore(warm.susceptibility, 0.146926279))).toBeLessThan(4);
  expect(warm.susceptibility.error).toBeLessThan(1e-3);
  expect(cold.size[0]).toBeGreaterThan(3 * warm.size[0]);
  expect(result).not.toHaveProperty('fits');
});

test('a lattice that is too small for its temperature is marked', async () => {
  const { temperatures, warnings } = await measure('chain', { size: [8], temperatures: [0.1] }, 4000);
  expect(temperatures[0].failed).toContain('size');
  expect(warnings[0]).toContain('Finite-size');
});

test.each([
  ['square', undefined, 'an ordered'],
  ['bilayer', [4], 'a gapped'],
])('the %s lattice at g = %s is not critical', async (lattice, couplings, phase) => {
  const result = await measure(lattice, { couplings, size: [16], temperatures: [0.25, 0.3, 0.4, 0.5] }, 1000);
  expect(result.critical).toBe(false);
  expect(result.warnings[0]).toContain(`as in ${phase} phase`);
});

test("a larger budget reaches lower temperatures on larger lattices, up to the paper's", async () => {
  const betasWith = async (affordable) => {
    const scheduling = { engine, affordable, runPilots: (runs) => simulate(engine, runs) };
    const { runs: all } = await scheduleMethod(
      methodOf('bilayer', { couplings: [2.5221] }),
      { thermalization: 64 },
      scheduling,
    );
    const [runs, ground] = [all.slice(0, -2), all.at(-2).task];
    const { beta, model } = runs.at(-2).task;
    // The ground run is near a cube, for the paper's velocity.
    expect(ground.model.size[0] / ground.beta / 1.9).toBeCloseTo(1, 0);
    expect(ground.beta).toBeGreaterThan(2 * beta);
    expect(model.size[0] / beta).toBeGreaterThan(10);
    expect(model.size[0] / beta).toBeLessThan(18);
    return [...new Set(runs.map(({ task }) => task.beta))];
  };
  expect(await betasWith(1e9)).toEqual([2, 2.5, 3, 3.5, 4, 5]);
  expect(await betasWith(1e14)).toEqual([2, 2.5, 3, 3.5, 4, 5, 6, 8, 12, 32]);
});

const searched = async (lattice, searchFrom, modelAt = (size, g) => defineModel({ lattice, size, g })) => {
  const scheduling = { engine, affordable: 1e9, runPilots: (runs) => simulate(engine, runs) };
  const method = thermoMethod({ modelAt, searchFrom, size: [8], velocity: 'none' });
  return (await scheduleMethod(method, { thermalization: 64 }, scheduling)).notes.couplings;
};

// The dimer lattice's value is from A. W. Sandvik, arXiv:1101.3281.
test.each([
  ['bilayer', 1, 2.5221],
  ['dimer', 5, 1.90948],
])('the search on the %s lattice from g = %s brackets g_c', async (lattice, start, critical) => {
  const [below, , above] = await searched(lattice, start);
  expect(below).toBeLessThan(critical);
  expect(above).toBeGreaterThan(critical);
  expect(above / below).toBeLessThan(1.05);
});

test('a search that has nothing to find says so', async () => {
  const gapped = (size) => defineModel({ lattice: 'bilayer', size, g: 8 });
  await expect(searched('', 1, gapped)).rejects.toThrow(/seems gapped from g = 1 to 0.0156/);
  await expect(searched('ladder', 1)).rejects.toThrow(/two-dimensional/);
});

test('C and the slope of E on a small ladder are the exact ones, per cell of two sites', async () => {
  const model = defineModel({ lattice: 'ladder', size: 4 });
  const method = thermoMethod({ modelAt: () => model, size: [4], temperatures: [0.5, 1] });
  const { result } = await runMethod(method, engine, { budget: { sweeps: 10_000 }, chains: 4 });
  const known = exactThermal(model, [2, 1]);
  const [{ temperature, span, specificHeat: slope }] = result.meanSpecificHeats;
  expect([temperature, span]).toEqual([0.75, 0.5]);
  for (const [found, wanted] of [
    ...result.temperatures.map(({ specificHeat }, at) => [specificHeat, 2 * known[at].specificHeat]),
    [slope, (2 * (known[1].energy - known[0].energy)) / span],
  ]) {
    expect(Math.abs(found.mean - wanted)).toBeLessThan(4 * found.error);
    expect(found.error).toBeLessThan(0.02 * wanted);
  }
});
