import { runMethod, scheduleMethod } from '@magnon/driver';
import { expectedOperators, simulate } from '@magnon/engine';
import { buildLattice, defineModel, parseMomentum } from '@magnon/lattice';
import { dispersionMethod, gapMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { zScore } from '@magnon/statistics';
import { afterAll, expect, test } from 'vitest';
import { findMargin, marginProbe } from '../../../src/shared/projectors/margin.js';

const engine = await createCpuEngine({ threads: 1 });
afterAll(() => engine.dispose());

function methodOf(options, names, settings = {}) {
  const model = defineModel(options);
  return gapMethod({
    model,
    momenta: names.map((name) => parseMomentum(buildLattice(model), name)),
    ...settings,
  });
}
const measure = async (method, sweeps = 500) =>
  (await runMethod(method, engine, { budget: { sweeps }, chains: 4 })).result;
const schedule = (method, affordable) =>
  scheduleMethod(method, {}, { engine, affordable, runPilots: (runs) => simulate(engine, runs) });

test('the rotor gap and a magnon get grids of their own, in a plan that repeats', async () => {
  const method = methodOf({ lattice: 'square', size: 8 }, ['afm+1', 'afm', 'pi,0']);
  const plan = await schedule(method);
  expect(plan.runs.map(({ task }) => task.momenta.length)).toEqual([1, 2]);
  expect(plan.runs[0].task.step).toBeGreaterThanOrEqual(8 * plan.runs[1].task.step);
  expect(plan.runs[1].task.step % (64 / 4)).toBe(0);
  expect(await schedule(method)).toEqual(plan);
});

test('a margin that starts far too short is doubled', async () => {
  const probe = marginProbe(buildLattice(defineModel({ lattice: 'bilayer', g: 4, size: 6 })), 30);
  const planner = {
    pilot: ([{ task, sweeps, ...run }]) =>
      simulate(engine, [{ ...run, spec: { task, seed: 1, chains: 4 }, goal: { sweeps } }]),
  };
  const margin = await findMargin(planner, probe, { thermalization: 64, operators: 4e6 });
  // The lowest singlet, two triplons, lies about 4J up, so it takes a time of at least 1/J to fade.
  expect(margin).toBeGreaterThan(1);
});

test('a projection that the user sets too short is flagged, and the automatic one is not', async () => {
  const options = { lattice: 'bilayer', g: 4, size: 4 };
  const short = await measure(methodOf(options, ['afm'], { projection: 0.01, step: 4, estimator: 'ratio' }));
  expect(short.gaps[0].failed).toContain('projection');
  expect(short.warnings.join()).toContain('has not converged');
  expect((await measure(methodOf(options, ['afm']))).warnings).toEqual([]);
});

test('an isolated dimer has the gap J and the energy −3J/8 per site', async () => {
  const { gaps, energy, warnings } = await measure(
    methodOf({ lattice: 'chain', size: 2, boundary: 'open' }, ['pi']),
    20_000,
  );
  expect(Math.abs(zScore(gaps[0].gap, 1))).toBeLessThan(4);
  expect(Math.hypot(gaps[0].gap.error, gaps[0].gap.systematic)).toBeLessThan(0.01);
  expect(energy.error).toBeLessThan(0.002);
  expect(Math.abs(zScore(energy, -3 / 8))).toBeLessThan(4);
  expect(warnings.join()).toContain('open boundary');
});

test('the default path of the square lattice is a closed triangle without k = 0', async () => {
  const model = defineModel({ lattice: 'square', size: 4 });
  const { gaps, corners } = await measure(dispersionMethod({ model, estimator: 'ratio' }), 200);
  expect(gaps.map(({ k }) => k)).toEqual(['1,0', 'pi,0', 'pi,1', 'pi,pi', '1,1']);
  expect(corners.map(({ k }) => k)).toEqual(['0,0', 'pi,0', 'pi,pi', '0,0']);
  expect(gaps[4].distance / Math.PI).toBeCloseTo(2 + Math.SQRT1_2);
});

const rows = (g) => ({
  name: 'rows',
  vectors: [
    [1, 0],
    [0, 1],
  ],
  sites: [[0, 0]],
  bonds: [
    { from: 0, to: 0, offset: [1, 0], coupling: -1 },
    { from: 0, to: 0, offset: [0, 1], coupling: g },
  ],
});
/** A chain whose cells also hold a spin with no bond. */
const withFreeSpins = {
  name: 'own',
  vectors: [[1]],
  sites: [[0], [0.5]],
  bonds: [{ from: 0, to: 0, offset: [1], coupling: 1 }],
};

test.each([
  [{ lattice: 'ladder', g: 0, size: 4 }, '0,pi', /no weight.*conserved/],
  [{ lattice: 'ladder', g: 0, size: 4, spin: 1 }, '0,pi', /no weight.*conserved/],
  [{ lattice: rows(0), size: [4, 2] }, '0,1', /no weight.*conserved/],
  [{ lattice: rows(-1), size: [4, 2], boundary: ['periodic', 'open'] }, '0,1', /never decays/],
  [{ lattice: withFreeSpins, size: 4 }, '1,0', /never decays/],
])('a correlation that cannot decay is refused before any pilot: %j at %s', (options, k, cause) => {
  expect(() => methodOf(options, [k])).toThrow(cause);
});

test('ferromagnetic rows with no bonds between them have the magnon 1 − cos k along each', async () => {
  const { gaps } = await measure(methodOf({ lattice: rows(0), size: [4, 2] }, ['1,1']));
  expect(Math.abs(zScore(gaps[0].gap, 1))).toBeLessThan(4);
});

test('a gap that is too small to find ends the doubling of the pilots on a short string', async () => {
  const lengths = [];
  const runPilots = (runs) => {
    lengths.push(expectedOperators(runs[0].spec.task));
    return simulate(engine, [{ ...runs[0], thermalization: 1, goal: { sweeps: 2 } }]);
  };
  const method = methodOf({ lattice: rows(-1e-12), size: [4, 2] }, ['0,1']);
  await expect(scheduleMethod(method, {}, { engine, runPilots })).rejects.toThrow(/too small/);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(2 ** 21);
});

test('a time that the pilots would use up is refused', async () => {
  await expect(schedule(methodOf({ lattice: 'square', size: 256 }, ['afm']), 1e8)).rejects.toThrow(
    'too short',
  );
});

test('a time too short for a slow gap is refused before the longest pilots of the survey', async () => {
  const model = defineModel({ lattice: 'chain', size: 256 });
  const method = gapMethod({ model, momenta: [{ k: [128], staggered: false }] });
  const kinds = [];
  const runPilots = (runs) => (kinds.push(runs[0].spec.task.kind), simulate(engine, runs));
  // All of the survey's grids fit in 10⁸ updates, but 4096 chains on the string that follows do not.
  const scheduling = { engine, runPilots, affordable: 1e8, time: { seconds: 1000 } };
  await expect(scheduleMethod(method, { chains: 4096 }, scheduling)).rejects.toThrow(/needs --time/);
  expect(kinds).toEqual(['exponential']);
});
