// Every job in examples/jobs runs as it stands, and gives the right numbers.
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadJob } from '@magnon/campaign';
import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import reference from '../../../tests/data/exact.json' with { type: 'json' };
import { call, enterScratch } from './call.js';

const EXAMPLES = fileURLToPath(new URL('../../../examples', import.meta.url));
const LONG_EXAMPLE = 'square-precise.toml';

/** Within four combined errors, which must be below the part `precision` of the value. */
function expectNear(estimate, known, precision) {
  expect(Math.abs(zScore(estimate, known))).toBeLessThan(4);
  expect(Math.hypot(estimate.error, estimate.systematic ?? 0)).toBeLessThan(precision * Math.abs(known));
}

const exact = (input) => call('exact', [], input);
const thermalOf = (lattice, size) =>
  reference.thermal.find((known) => known.lattice === lattice && known.size[0] === size);
const pointOf = (lattice, size, beta) => thermalOf(lattice, size).points.find((point) => point.beta === beta);

async function expectExactGaps(gaps, model, precision) {
  for (const { k, gap } of gaps) expectNear(gap, (await exact({ ...model, k })).gaps[0].gap.mean, precision);
}

/** What each example must give. Exact values are from `exact` or tests/data/exact.json. */
const CHECKS = {
  async 'custom-lattice.toml'(tasks, job) {
    // At g = 1 the plaquettes make up the 4 × 4 square lattice, whose energy falls with β. At g = 2 the gap is above
    // 1, so β = 4 is within 0.01 of the ground state.
    const lattice = join('lattices', 'plaquette.toml');
    const [uniform, gapped] = tasks.map(({ observables }) => observables.energy);
    expect(zScore(uniform, pointOf('square', 4, 2.5).energy)).toBeLessThan(-4);
    expect(zScore(uniform, pointOf('square', 4, 32).energy)).toBeGreaterThan(0);
    const { energy: ground } = await exact({ lattice, g: 2, size: 2 });
    expect(Math.abs(gapped.mean - ground.mean)).toBeLessThan(0.01);

    appendFileSync(lattice, '# A comment changes nothing.\n');
    loadJob(job);
    writeFileSync(lattice, readFileSync(lattice, 'utf8').replace('[0, 1] }', '[0, 1], coupling = 2 }'));
    expect(() => loadJob(job)).toThrow(/"lattice" has changed/);
  },

  async 'dispersion.toml'([{ gaps }]) {
    expect(gaps.length).toBeGreaterThan(3);
    await expectExactGaps(gaps, { lattice: 'ladder', g: 2, size: 6 }, 0.02);
  },

  async 'gap.toml'(tasks, job) {
    const gaps = tasks.flatMap((task) => task.gaps);
    expect(gaps).toHaveLength(6);
    await expectExactGaps(gaps, { lattice: 'chain', size: 8 }, 0.05);

    expect(tasks[0].folder).toBe(tasks[1].folder);
    const { parameters, correlators } = await call('export', [job]);
    // The H-power correlator counts operators, and the exponential one time.
    const fitted = correlators.filter(({ task, k }) => task > 1 && k === 'pi');
    expect([correlators.length, fitted.length]).toEqual([6, 2]);
    for (const { task, k, table, tagged, spacing } of fitted) {
      const { gap } = await call('fit', [join(parameters.out, table)]);
      const own = tasks[task === 2 ? 0 : 2].gaps.find((measured) => measured.k === k).gap;
      expect(Math.abs(zScore(gap, own))).toBeLessThan(1);
      if (task === 2)
        expect((await call('fit', [join(parameters.out, tagged)], { spacing })).gap).toEqual(gap);
    }
  },

  'sample.toml'(tasks) {
    for (const [at, beta] of [2, 10].entries())
      expectNear(tasks[at].observables.energy, pointOf('chain', 16, beta).energy, 0.005);
  },

  // The ground-state energy per cell is from Sen, Suwa and Sandvik, arXiv:1505.02535.
  'thermo.toml': ([{ groundEnergy }]) => expectNear(groundEnergy, -2.25304, 0.01),

  // These 32 spins have no exact value, but each coupling lowers their energy. scan.test.ts compares 8 of them with `exact`.
  'two-couplings.toml'(tasks) {
    const energyAt = (Jrung, Jinter) =>
      tasks.find(({ parameters: { set } }) => set.Jrung === Jrung && set.Jinter === Jinter).observables
        .energy;
    expect(tasks).toHaveLength(10);
    for (const Jrung of [1, 2]) expect(zScore(energyAt(Jrung, 1), energyAt(Jrung, 0.2))).toBeLessThan(-4);
    for (const Jinter of [0.2, 1]) expect(zScore(energyAt(2, Jinter), energyAt(1, Jinter))).toBeLessThan(-4);
  },

  async 'velocity-gap.toml'([{ sizes }]) {
    expect(sizes.map(({ size }) => size)).toEqual([8, 12, 16]);
    for (const { size, velocity } of sizes) {
      const gapAt = async (k) => (await exact({ lattice: 'chain', size, k })).gaps[0].gap.mean;
      expectNear(velocity, ((await gapAt('pi+1')) - (await gapAt('pi'))) / ((2 * Math.PI) / size), 0.1);
    }
  },

  'velocity-hydrodynamic.toml'([{ sizes }]) {
    const { windingX2, susceptibilityQ } = pointOf('square', 4, 32);
    expectNear(sizes[0].velocity, Math.sqrt(windingX2 / 32 / susceptibilityQ), 0.01);
  },

  'velocity-winding.toml'([{ sizes, velocity }]) {
    expectNear(sizes[0].velocity, 4 / thermalOf('square', 4).betaStar, 0.01);
    // Sen, Suwa and Sandvik, arXiv:1505.02535.
    expectNear(velocity, 1.65847, 0.02);
  },
};

test('the example that takes hours is a valid job', async () => {
  const { tasks } = loadJob(join(EXAMPLES, 'jobs', LONG_EXAMPLE));
  expect(tasks).toMatchObject([{ parameters: { method: 'winding', form: '3+', seed: 1, time: '7200s' } }]);
});

test.each(
  readdirSync(join(EXAMPLES, 'jobs')).filter((name) => name.endsWith('.toml') && name !== LONG_EXAMPLE),
)('examples/jobs/%s', async (name) => {
  enterScratch();
  cpSync(EXAMPLES, '.', { recursive: true, filter: (path) => !path.endsWith('.data') });
  const job = join('jobs', name);
  const { status, tasks } = await call('run', [job]);
  expect([status, ...new Set(tasks.map(({ state }) => state))]).toEqual([0, 'done']);
  await CHECKS[name](tasks, job);
});
