import { statSync } from 'node:fs';
import { digestSnapshot } from '@magnon/engine';
import { defineModel, InputError } from '@magnon/lattice';
import { windingMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jobStatus, mergeJob, runJob } from '../src/index.js';
import {
  directRecords,
  engine,
  filesOf,
  jobOf,
  stoppingAfter,
  storedRecords,
  taskOf,
  watched,
} from './support.js';

async function workOf(job) {
  const options = watched();
  await runJob(job, options);
  return options.work.sweeps;
}

test('a job gives the bins of a run in memory, and repeating it does nothing', async () => {
  const job = jobOf(taskOf({ beta: 1 }), taskOf({ beta: 3 }));
  expect(await workOf(job)).toBe(2 * 4 * 120);
  expect(await workOf(job)).toBe(0);
  expect(await storedRecords(job)).toEqual(await directRecords(job));
  expect(await mergeJob(job)).toEqual(await mergeJob(job));
});

test('more sweeps, more chains and another task cost only what is new', async () => {
  const job = jobOf(taskOf());
  await runJob(job, { engine });
  const steps = [
    [[taskOf({ sweeps: 300 })], 4 * 200],
    [[taskOf({ sweeps: 300, chains: 9 })], 5 * 320],
    [[taskOf({ beta: 1 }), taskOf({ sweeps: 300, chains: 9 })], 4 * 120],
  ];
  for (const [tasks, work] of steps) {
    expect(await workOf({ ...job, tasks })).toBe(work);
    expect(await storedRecords({ ...job, tasks })).toEqual(await directRecords({ tasks }));
  }
});

test('fewer sweeps or chains lose nothing, and say so', async () => {
  const job = jobOf(taskOf());
  await runJob(job, { engine });
  const smaller = { ...job, tasks: [taskOf({ sweeps: 10, chains: 2 })] };
  expect(await workOf(smaller)).toBe(0);
  expect(await storedRecords(smaller)).toEqual(await directRecords(job));
  expect((await jobStatus(smaller))[0].warnings).toEqual([expect.stringContaining('All of them are used')]);
});

test('chains added to an incomplete group are each counted once', async () => {
  const job = jobOf(taskOf({ chains: 131, sweeps: 4 }));
  await runJob(job, { engine });
  job.tasks = [taskOf({ chains: 140, sweeps: 8 })];
  for (const index of [2, 1]) await runJob(job, { engine, shard: { index, count: 2 } });
  const [[[stored]], [[direct]]] = [await storedRecords(job), await directRecords(job)];
  const total = ({ bins }) => bins.flat().reduce((sum, { sums }) => sum + sums[0], 0n);
  expect([stored.digest, total(stored)]).toEqual([direct.digest, total(direct)]);
});

test('any history of shards and stops ends with the same bins, and no sweep is done twice', async () => {
  const step = fc.record({
    count: fc.integer({ min: 1, max: 7 }),
    pick: fc.nat(),
    slices: fc.integer({ min: 1, max: 7 }),
  });
  const tasks = [taskOf({ chains: 5 }), taskOf({ beta: 1, chains: 129, sweeps: 3 })];
  const expected = await directRecords({ tasks });
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 6 }), async (steps) => {
    const job = jobOf(...tasks);
    let work = 0;
    for (const { count, pick, slices } of steps) {
      const options = stoppingAfter(slices);
      await runJob(job, { ...options, shard: { index: 1 + (pick % count), count } });
      work += options.work.sweeps;
    }
    expect(work + (await workOf(job))).toBe(5 * 120 + 129 * 23);
    expect(await storedRecords(job)).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test.each([2, 3, 7, 30])('%i shards at once share a job evenly', async (count) => {
  const job = jobOf(...[1, 2, 3].map((beta) => taskOf({ beta, chains: 7, sweeps: 10 })));
  const shards = Array.from({ length: count }, (_, index) => ({
    ...watched(),
    shard: { index: index + 1, count },
  }));
  await Promise.all(shards.map((options) => runJob(job, options)));
  for (const { work } of shards) expect(Math.abs(work.sweeps / 30 - 21 / count)).toBeLessThanOrEqual(1);
  expect(await storedRecords(job)).toEqual(await directRecords(job));
});

test('a merge uses the chains that have bins while others thermalize', async () => {
  const job = jobOf(taskOf());
  expect(await mergeJob(job)).toMatchObject([{ state: 'waiting', progress: 0 }]);
  await runJob(job, { ...stoppingAfter(1), shard: { index: 2, count: 2 } });
  const [early] = await mergeJob(job);
  expect([early.state, early.result]).toEqual(['thermalizing', undefined]);
  await runJob(job, { engine, shard: { index: 1, count: 2 } });
  const [half] = await mergeJob(job);
  const [[direct]] = await directRecords({ tasks: [taskOf({ chains: 2 })] });
  expect(half).toMatchObject({ state: 'sampling', result: { digest: direct.digest } });
  expect(half.warnings[0]).toMatch(/partial result, from 50%/);
});

const windingTask = (sizes) => ({
  command: 'velocity',
  parameters: { sizes },
  method: windingMethod({ modelAt: (size) => defineModel({ lattice: 'chain', size }), sizes }),
  settings: { budget: { sweeps: 200 }, chains: 2, thermalization: 30 },
});

test('the search for β* resumes where it stopped, and another size keeps the earlier runs', async () => {
  const pilotEngine = createCpuEngine({ threads: 1 });
  const [job, alone] = [jobOf(windingTask([4])), jobOf(windingTask([4]))];
  const states = new Set();
  while ((await runJob(job, stoppingAfter(12, pilotEngine))).stopped)
    states.add((await jobStatus(job))[0].state);
  expect(states).toContain('planning');
  await runJob(alone, { engine, pilotEngine });
  expect(await storedRecords(job)).toEqual(await storedRecords(alone));

  const options = { ...watched(), pilotEngine };
  const longer = { ...job, tasks: [windingTask([4, 6])] };
  await runJob(longer, options);
  const [records] = await storedRecords(longer);
  const added = records.filter(({ spec }) => spec.task.model.size[0] === 6);
  expect(records.length).toBe(2 * added.length);
  expect(options.work.sweeps).toBe(added.reduce((sum, { sweeps }) => sum + 2 * (30 + sweeps), 0));
  await expect(runJob(job, options)).rejects.toThrow(/"sizes" has changed from \[4,6\] to \[4\]/);
  await pilotEngine.dispose();
});

test('a time budget is spent once, and can be raised', async () => {
  const job = jobOf(taskOf({ budget: { seconds: 0.1 } }));
  expect(await workOf(job)).toBeGreaterThan(0);
  expect(await workOf(job)).toBe(0);
  const [{ state, records }] = await jobStatus(job);
  expect(state).toBe('done');
  const longer = { ...job, tasks: [taskOf({ budget: { seconds: 4 * records[0].seconds + 0.1 } })] };
  expect(await workOf(longer)).toBeGreaterThan(0);
});

test('long tasks all get bins before any is finished', async () => {
  const job = jobOf(taskOf({ size: 8, sweeps: 1e9 }), taskOf({ size: 4, sweeps: 1e9 }));
  const sizes = [];
  const sample = async (pieces) => [
    [0, 1, 2, 3].map(() => pieces.map((sweeps) => ({ samples: sweeps, sums: [0n] }))),
  ];
  async function open([spec]) {
    const chains = await engine.open([spec]);
    sizes.push(spec.task.model.size[0]);
    return { thermalize: async () => {}, sample, snapshot: () => chains.snapshot(), dispose: async () => {} };
  }
  await runJob(job, { engine: { ...engine, open } });
  expect(sizes).toEqual([8, 4, 8, 4, 8, 4]);
});

test('a checkpoint that arrives while the chains go on holds the bins of its own moment', async () => {
  const job = jobOf(taskOf({ sweeps: 2000 }));
  let [slices, arrive] = [0, undefined];
  async function open(specs, snapshots) {
    const chains = await engine.open(specs, snapshots);
    async function sample(binSweeps) {
      if (slices++ % 2 === 1) arrive?.();
      if (slices === 4) throw new Error('killed');
      return chains.sample(binSweeps);
    }
    async function snapshotBehind() {
      const snapshots = await chains.snapshot();
      await new Promise((resolve) => (arrive = resolve));
      return { snapshots, digests: snapshots.map(digestSnapshot) };
    }
    return { ...chains, sample, snapshotBehind };
  }
  await expect(runJob(job, { engine: { ...engine, open }, checkpointSeconds: 0 })).rejects.toThrow('killed');
  expect(await workOf(job)).toBeLessThan(4 * 2020);
  expect(await storedRecords(job)).toEqual(await directRecords(job));
});

test('a task that the engine refuses to open does not hold up those that waited with it', async () => {
  const job = jobOf(taskOf({ beta: 1 }), taskOf({ beta: 2 }), taskOf({ beta: 3, size: 6 }));
  function open(specs, snapshots) {
    if (specs.some(({ task }) => task.beta === 2)) throw new InputError('Too many crossings.');
    return engine.open(specs, snapshots);
  }
  const { failures } = await runJob(job, { engine: { ...engine, open } });
  expect(failures).toEqual([{ task: job.tasks[1], message: 'Too many crossings.' }]);
  expect((await jobStatus(job)).map(({ state }) => state)).toEqual(['done', 'thermalizing', 'done']);
});

test('storage stays bounded as a run grows', async () => {
  const job = jobOf();
  const bytes = [];
  for (const sweeps of [64, 128, 512, 4096]) {
    await runJob({ ...job, tasks: [taskOf({ sweeps })] }, { engine, checkpointSeconds: 0 });
    expect(filesOf(job, '.chains').length).toBe(2);
    bytes.push(statSync(filesOf(job, '.chains')[1]).size);
  }
  expect(bytes[3]).toBeLessThan(1.5 * bytes[0]);
});

test('changed physics is refused by its key, and a task may be left out', async () => {
  const job = jobOf(taskOf({ beta: 1 }), taskOf({ beta: 2 }));
  await runJob(job, { engine });
  const changes = [
    [[taskOf({ beta: 1 }), taskOf({ beta: 3 })], /^"beta" has changed from 2 to 3, but/],
    [[1, 2].map((beta) => taskOf({ beta, size: 6 })), /^"size" has changed from 4 to 6, but/],
    [[1, 2].map((beta) => taskOf({ beta, seed: 5 })), /^"seed" has changed from 1 to 5, but/],
  ];
  for (const [tasks, message] of changes) {
    await expect(runJob({ ...job, tasks }, { engine })).rejects.toThrow(message);
    await expect(mergeJob({ ...job, tasks })).rejects.toThrow(message);
  }
  const warnings = [];
  await runJob({ ...job, tasks: [taskOf()] }, { engine, onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining('1 task(s) that the job no longer lists')]);
  expect(await workOf({ ...job, tasks: [{ ...taskOf({ size: 6 }), name: 'other' }] })).toBe(4 * 120);
  expect(await workOf(job)).toBe(0);
});

test('a task that cannot be planned does not hold up the others', async () => {
  const hopeless = {
    ...taskOf({ beta: 9 }),
    method: { plan: () => Promise.reject(new InputError('No crossing.')) },
  };
  const job = jobOf(hopeless, taskOf());
  expect((await runJob(job, { engine })).failures).toEqual([{ task: hopeless, message: 'No crossing.' }]);
  expect((await mergeJob(job)).map(({ state }) => state)).toEqual(['waiting', 'done']);
});

test('a task goes on with the estimator that it began with, and says so', async () => {
  const job = jobOf(taskOf({ balance: 'on' }));
  await runJob(job, { engine });
  expect((await mergeJob(job))[0].warnings.join()).not.toContain('balance');
  const changed = { ...job, tasks: [taskOf({ balance: 'off', sweeps: 200 })] };
  await runJob(changed, { engine });
  const [{ records, warnings }] = await mergeJob(changed);
  expect(records[0]).toMatchObject({ sweeps: 200, spec: { task: { balance: true } } });
  expect(warnings).toContainEqual(expect.stringContaining('balance = "off"'));
});
