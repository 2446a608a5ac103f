// An engine that only moves the clocks stands in for the machine, so these tests take no time and ignore its load.
import { findThermalization, runMethod } from '@magnon/driver';
import { expectedOperators } from '@magnon/engine';
import { countSites, defineModel, InputError } from '@magnon/lattice';
import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

const RATE = 1e8;
const taskOf = (size, beta) => ({
  kind: 'thermal',
  model: defineModel({ lattice: 'square', size }),
  beta,
  measure: 'winding',
});

/**
 * The engine is `speed` times as fast as usual, and `load` processes share the core.
 * Lattices beyond L = 64 are `uncached` times slower, measuring `measuring` times.
 */
function machine({ speed = 1, load = 1, uncached = 1, measuring = 1 } = {}) {
  const clock = { seconds: 0 };
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * clock.seconds);
  vi.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: (1e6 * clock.seconds) / load, system: 0 }));
  async function open(specs) {
    const sweep = (sweeps, isMeasured) => {
      for (const { task, chains, seed } of specs) {
        // The trial of the rate has the seed 0, and measures nothing costly.
        const slowness =
          load * (task.model.size[0] > 64 ? uncached : 1) * (isMeasured && seed ? measuring : 1);
        clock.seconds +=
          (slowness * chains * sweeps * (expectedOperators(task) + countSites(task.model))) / (speed * RATE);
      }
    };
    return {
      thermalize: async (sweeps) => sweep(sweeps, false),
      async sample(pieces) {
        sweep(
          pieces.reduce((sum, piece) => sum + piece),
          true,
        );
        const bins = pieces.map((samples) => ({ samples, sums: Array(6).fill(0n) }));
        return specs.map(({ chains, groupSize = 1 }) => Array(Math.ceil(chains / groupSize)).fill(bins));
      },
      snapshot: async () => specs.map(() => []),
      dispose() {},
    };
  }
  return { clock, engine: { name: 'cpu', suggestChains: () => 4, checkFit() {}, open } };
}

const methodOf = (tasks, shares) => ({
  async plan(planner) {
    const runs = [];
    for (const [at, task] of tasks.entries())
      runs.push({ task, thermalization: await findThermalization(planner, task), share: shares?.[at] ?? 1 });
    return { runs, notes: null };
  },
  analyze: async () => ({ warnings: [] }),
});

/** The seconds that a run took, and those that its refusal asks for. */
async function attempt(tasks, seconds, { shares, chains, thermalization, ...traits } = {}) {
  const { clock, engine } = machine(traits);
  try {
    await runMethod(methodOf(tasks, shares), engine, { budget: { seconds }, chains, thermalization });
    return { took: clock.seconds };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, count, unit] = /needs --time (\d+)([smhd])/.exec(error.message);
    return { took: clock.seconds, needs: count * { s: 1, m: 60, h: 3600, d: 86400 }[unit] };
  }
}

const TRAITS = [{}, { uncached: 3 }, { measuring: 3 }];
const SETTINGS = [{}, { chains: 4096 }, { thermalization: 1000 }, { chains: 1 }];

test.each(TRAITS.flatMap((traits) => SETTINGS.map((settings) => ({ ...traits, ...settings }))))(
  'with %j, two seconds are kept to or refused in time, at any size, and the time asked for is enough',
  async (options) => {
    const outcomes = [];
    for (let size = 4; size <= 2048; size = 2 * Math.ceil(0.58 * size)) {
      const { took, needs } = await attempt([taskOf(size, 2)], 2, options);
      expect(took, `L = ${size}`).toBeLessThan(needs ? 2 : 3.4);
      if (needs < 600) expect((await attempt([taskOf(size, 2)], needs, options)).needs).toBeUndefined();
      outcomes.push(needs === undefined);
    }
    expect([outcomes[0], outcomes.at(-1)]).toEqual([true, false]);
  },
);

test('the tables of a large lattice count against the time, however fast the sweeps are', async () => {
  const { took, needs } = await attempt([taskOf(1024, 0.01)], 2, { speed: 1000 });
  expect(took).toBeLessThan(0.5);
  expect(needs).toBeGreaterThan(4);
});

test('a long budget that is too short is refused before any sweep', async () => {
  const { took, needs } = await attempt([taskOf(512, 8)], 3600, { chains: 4096 });
  expect([took < 1, needs > 7200]).toEqual([true, true]);
});

test.each([1, 3, 10])('a run that fits is not refused on a machine with a load of %d', async (load) => {
  // Its pilot and its thermalization take 2 s of a core.
  expect((await attempt([taskOf(100, 24.4)], 2, { chains: 2, load })).needs).toBeUndefined();
});

test('the time that one run overdraws for its thermalization is taken from the others', async () => {
  const options = { shares: [100, 1], chains: 2, thermalization: 1000 };
  const { took } = await attempt([taskOf(8, 2), taskOf(200, 2)], 4, options);
  expect(Math.abs(took - 4)).toBeLessThan(0.2);
});

test('the pilots of many sizes together are held to the time', async () => {
  const { took, needs } = await attempt(Array(100).fill(taskOf(128, 2)), 2);
  expect([took < 3.1, needs > 4]).toEqual([true, true]);
});

test('a long analysis counts against the time, and tells how far it is', async () => {
  const { clock, engine } = machine();
  async function analyze(records, notes, { onAnalyzed }) {
    clock.seconds += 5;
    onAnalyzed(0.5);
    return { warnings: [] };
  }
  const fractions = [];
  await runMethod({ ...methodOf([taskOf(8, 2)]), analysisSeconds: 5, analyze }, engine, {
    budget: { seconds: 8 },
    onProgress: (stage, fraction) => stage === 'analyzing' && fractions.push(fraction),
  });
  expect(Math.abs(clock.seconds - 8)).toBeLessThan(0.2);
  expect(fractions).toEqual([0, 0.5]);
});

test.each([
  [8, 64],
  [12, 256],
])('an analysis of 5 s in a budget of %i s gets up to %i bins', async (seconds, most) => {
  const method = { ...methodOf([taskOf(8, 2)]), analysisSeconds: 5, leanBins: 64 };
  const { records } = await runMethod(method, machine().engine, { budget: { seconds }, chains: 4 });
  const bins = (4 * records[0].sweeps) / records[0].binSweeps;
  expect([bins > most / 2, bins <= most]).toEqual([true, true]);
});

test('a stop after a hundredth of the time finds every run sampled, in proportion to its share', async () => {
  const { clock, engine } = machine();
  const stop = new AbortController();
  const { records, progress } = await runMethod(methodOf([taskOf(8, 2), taskOf(16, 2)], [1, 3]), engine, {
    budget: { seconds: 1000 },
    stop: stop.signal,
    onProgress: () => clock.seconds > 10 && stop.abort(),
  });
  expect(clock.seconds).toBeLessThan(10.5);
  expect(progress).toBeCloseTo(0.01, 2);
  // A round is 8 times the one before.
  const ratio = records[1].seconds / records[0].seconds / 3;
  expect([ratio > 1 / 8.5, ratio <= 1.1]).toEqual([true, true]);
});

test('a device that is slow to start is not refused for it', async () => {
  const { clock, engine } = machine();
  const open = (specs) => ((clock.seconds ||= 5), engine.open(specs));
  const device = { ...engine, name: 'gpu', open };
  const { records } = await runMethod(methodOf([taskOf(8, 2)]), device, { budget: { seconds: 2 } });
  expect(records[0].seconds).toBeCloseTo(0.5, 1);
});
