import { findThermalization, measureRate, productionRuns, runMethod, scheduleMethod } from '@magnon/driver';
import { ensembleKey, expectedOperators, sweepWork, simulate } from '@magnon/engine';
import { defineModel, InputError } from '@magnon/lattice';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { seededRandom } from '@magnon/statistics';
import { describe, expect, onTestFinished, test, vi } from 'vitest';

const engine = createReferenceEngine();
const task = {
  kind: 'thermal',
  model: defineModel({ lattice: 'chain', size: 4 }),
  beta: 2,
  measure: 'winding',
};
const pilot = { task, sweeps: 4, thermalization: 0 };

/** Two pilots, and two runs of the same ensemble. */
const method = {
  async plan(planner) {
    const pilots = [...(await planner.pilot([pilot, pilot])), ...(await planner.pilot([pilot]))];
    return {
      runs: [
        { task, thermalization: 9, share: 3 },
        { task, thermalization: 9, share: 1, sweepFraction: 0.25 },
      ],
      notes: pilots.map(({ digest }) => digest),
    };
  },
  analyze: async (records, notes) => ({ warnings: [], notes, digests: records.map(({ digest }) => digest) }),
};
const schedule = (settings, scheduling) =>
  scheduleMethod(method, settings, { engine, runPilots: (runs) => simulate(engine, runs), ...scheduling });

describe('a method', () => {
  test('has pilots and runs that are all independent, and that the seed repeats', async () => {
    const run = async (seed) =>
      (await runMethod(method, engine, { budget: { sweeps: 4 }, chains: 4, seed })).result;
    const [first, again, other] = [await run(1), await run(1), await run(2)];
    expect(again).toEqual(first);
    expect(new Set([first, other].flatMap(({ notes, digests }) => [...notes, ...digests])).size).toBe(10);
  });

  test('divides sweeps by fraction and time by share', async () => {
    const plan = await schedule({});
    const goals = (budget) => productionRuns(plan, 1, budget).map(({ goal }) => goal);
    expect(goals({ sweeps: 10 })).toEqual([{ sweeps: 10 }, { sweeps: 3 }]);
    expect(goals({ seconds: 8 })).toEqual([{ seconds: 6 }, { seconds: 2 }]);
    expect(new Set(productionRuns(plan, 1, { sweeps: 1 }).map(({ spec }) => ensembleKey(spec))).size).toBe(2);
  });

  test('gets no more chains than a time budget can thermalize, unless the user chose them', async () => {
    const wide = { suggestChains: () => 4096, checkFit() {} };
    const chains = async (settings, affordable) =>
      (await schedule(settings, { engine: wide, affordable })).runs.map((run) => run.chains);
    const perChain = 5 * 10 * sweepWork(task);
    expect(await chains({}, undefined)).toEqual([4096, 4096]);
    expect(await chains({}, 400 * perChain)).toEqual([256, 64]);
    expect(await chains({}, 1)).toEqual([2, 2]);
    expect(await chains({ chains: 7 }, 1)).toEqual([7, 7]);
  });

  test('is refused before its pilots if it does not fit', async () => {
    const full = {
      checkFit() {
        throw new InputError('too large');
      },
    };
    await expect(schedule({}, { engine: full, runPilots: () => expect.unreachable() })).rejects.toThrow(
      'too large',
    );
  });

  test('on a time budget reports its stages in order, and has bins however short the time', async () => {
    const stages = new Set();
    const onProgress = (stage) => stages.add(stage);
    const { records } = await runMethod(method, engine, { budget: { seconds: 1e-3 }, onProgress });
    expect([...stages]).toEqual(['planning', 'sampling', 'analyzing']);
    for (const { bins, thermalized } of records)
      expect([thermalized, bins.flat().length > 1]).toEqual([9, true]);
  });

  test('can be aborted', async () => {
    const options = { budget: { sweeps: 1e12 }, signal: AbortSignal.timeout(50) };
    await expect(runMethod(method, engine, options)).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

test('the rate of an engine is a number of operators per second', async () => {
  const rate = await measureRate(engine);
  expect(rate).toBeGreaterThan(1e3);
  expect(rate).toBeLessThan(1e10);
});

test('waiting for a core is not mistaken for a slow engine', async () => {
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
  onTestFinished(() => vi.restoreAllMocks());
  const RATE = 2e7;
  const busy = {
    suggestChains: () => 4,
    open: async ([spec]) => ({
      sample: async ([sweeps]) =>
        (clock += 150 + (1000 * spec.chains * sweeps * expectedOperators(spec.task)) / RATE),
      thermalize() {},
      dispose() {},
    }),
  };
  const rate = await measureRate(busy);
  expect(rate).toBeGreaterThan(RATE / 2);
  expect(rate).toBeLessThan(RATE);
});

describe('thermalization', () => {
  /** Pilots of an AR(1) process that forgets in `time` sweeps, from a start 30 deviations away. */
  function relaxing(time, seed) {
    const random = seededRandom(seed);
    const memory = Math.exp(-1 / time);
    const chainOf = (bins, binSweeps, value = 30) =>
      Array.from({ length: bins }, () => {
        let sum = 0;
        for (let sweep = 0; sweep < binSweeps; sweep++) {
          sum += value = memory * value + Math.sqrt(1 - memory ** 2) * random.normal();
        }
        return { samples: binSweeps, sums: Array(6).fill(BigInt(Math.round(1000 * sum))) };
      });
    const recordOf = ({ sweeps, chains, maxBins }) => ({
      sweeps,
      binSweeps: sweeps / maxBins,
      bins: Array.from({ length: chains }, () => chainOf(maxBins, sweeps / maxBins)),
    });
    return { pilot: async (requests) => requests.map(recordOf) };
  }

  test.each([1, 10, 100])('outlasts a relaxation time of %s, but not by far', async (time) => {
    for (let seed = 1; seed <= 20; seed++) {
      const sweeps = await findThermalization(relaxing(time, seed), task);
      // What is left of the start must be below the error of 10⁴ chains.
      expect(30 * Math.exp(-sweeps / time)).toBeLessThan(0.01);
      expect(sweeps).toBeLessThanOrEqual(Math.max(256, 100 * time));
    }
  });

  test("is the user's own number, if there is one", async () => {
    expect(await findThermalization({ thermalization: 0, pilot: () => expect.unreachable() }, task)).toBe(0);
  });
});
