import { readdirSync } from 'node:fs';
import { mergeJob, runJob } from '@magnon/campaign';
import { measureRate, runMethod, scheduleMethod } from '@magnon/driver';
import { expectedOperators, simulate } from '@magnon/engine';
import { combineEngines, gpuOnly } from '@magnon/hardware';
import { defineModel } from '@magnon/lattice';
import { describe, expect, test } from 'vitest';
import { enterScratch } from './call.js';
import { fakeClock, fakeGpu, pacedEngine } from './fake-gpu.js';

const task = {
  kind: 'thermal',
  model: defineModel({ lattice: 'chain', size: 4 }),
  beta: 2,
  measure: 'winding',
};
/** Seconds per operator, for so many seconds per sweep of the task. */
const perSweep = (seconds) => seconds / expectedOperators(task);
const methodOf = (thermalization) => ({
  plan: async () => ({ runs: [{ task, thermalization, share: 1 }], notes: null }),
  analyze: async () => ({ warnings: [] }),
});

/** A chain is 5 times slower on this GPU than on this CPU, and the whole GPU 3.2 times faster. */
async function machine(ofGpu = {}) {
  const [clock, log] = [fakeClock(), []];
  const gpu = await fakeGpu(clock, { width: 64, perOperator: perSweep(0.01), room: 128, log, ...ofGpu });
  const cpu = await pacedEngine('cpu', clock, { width: 4, perOperator: perSweep(0.002), log });
  return { clock, log, gpu, cpu, auto: combineEngines(gpu, cpu) };
}

describe('the choice of an engine', () => {
  test.each([
    [[4], {}, ['cpu 4']],
    [[16], {}, ['cpu 16']],
    [[24], {}, ['gpu 24']],
    [[16, 16], {}, ['gpu 16 16']],
    [[100, 100], {}, ['gpu 100', 'gpu 100']],
    [[130], {}, ['cpu 130']],
    [[128], { perOperator: perSweep(0.04) }, ['cpu 128']],
  ])('runs of %j chains, with a GPU of %j, are opened as %j', async (counts, ofGpu, expected) => {
    const { auto, log } = await machine(ofGpu);
    const specs = counts.map((chains, index) => ({ task, seed: 1 + index, chains }));
    await simulate(
      auto,
      specs.map((spec) => ({ spec, thermalization: 0, goal: { sweeps: 1 }, maxBins: 1 })),
    );
    expect(log).toEqual(expected);
  });

  test.each([
    [100, 64],
    // The GPU would measure for a tenth of the time, and the CPU for over four fifths.
    [900, 4],
    [2000, 4],
  ])('in 10 s with %i sweeps of thermalization, a run gets %i chains', async (thermalization, chains) => {
    const { auto } = await machine();
    await auto.speedsFor(task);
    const scheduling = { engine: auto, time: { seconds: 10 }, affordable: 1e9 };
    expect((await scheduleMethod(methodOf(thermalization), {}, scheduling)).runs[0].chains).toBe(chains);
  });
});

describe('a GPU alone', () => {
  test('gets the chains of its timed team, however few its time affords, and keeps to the time', async () => {
    const { gpu, clock } = await machine();
    const engine = gpuOnly(gpu);
    await measureRate(engine);
    const began = clock.now();
    const { records } = await runMethod(methodOf(600), engine, { budget: { seconds: 10 } });
    expect(records[0].spec.chains).toBe(64);
    expect((clock.now() - began) / 10).toBeCloseTo(1, 1);
  });

  test.each([2, 64])(
    'refuses at once a thermalization that its latency rules out, with %i chains',
    async (chains) => {
      const { gpu, log } = await machine();
      const outcome = runMethod(methodOf(3000), gpuOnly(gpu), { budget: { seconds: 10 }, chains });
      await expect(outcome).rejects.toThrow(/too short to thermalize/);
      expect(log).toEqual([]);
    },
  );

  test('lets a plan count on 16 of its chains', async () => {
    const { gpu } = await machine();
    expect((await measureRate(gpuOnly(gpu))) * perSweep(0.01)).toBeCloseTo(16, 0);
  });
});

describe('a GPU that goes wrong', () => {
  // On the GPU this takes 12 s, with checks after 5 s and 10 s.
  const settings = { budget: { sweeps: 1200 }, chains: 24, seed: 1 };
  const essence = ({ bins, digest }) => ({ bins, digest });
  const onCpu = async (cpu) => essence((await runMethod(methodOf(10), cpu, settings)).records[0]);

  test.each([
    ['in its trial', 0, [], 0],
    ['before its first check', 3, [], 0],
    ['between checks', 8, ['Test card'], 450],
    ['after the last check on the way', 12, ['Test card'], 950],
  ])('%s leaves the bins of the CPU, and keeps what was checked', async (_, breaksAt, names, kept) => {
    const { auto, cpu } = await machine({ breaksAt });
    const open = cpu.open;
    let redone = 0;
    cpu.open = async (specs, snapshots) => {
      const chains = await open(specs, snapshots);
      const sample = (bins) => (
        specs[0].seed && (redone += bins.reduce((a, b) => a + b)),
        chains.sample(bins)
      );
      return { ...chains, sample };
    };
    const [record] = (await runMethod(methodOf(10), auto, settings)).records;
    expect(redone).toBeGreaterThan(0);
    expect(redone).toBeLessThanOrEqual(1200 - kept);
    expect(essence(record)).toEqual(await onCpu(cpu));
    const { devices, faults } = auto.originOf(record.spec);
    expect(devices.map(({ name }) => name)).toEqual(names);
    expect(faults).toEqual([expect.stringMatching(/Test card failed.*CPU.*wrong numbers/)]);
  });

  const job = {
    directory: 'job.data',
    tasks: [{ command: 'sample', parameters: {}, method: methodOf(10), settings }],
  };

  test('in a job leaves its name and its fault for the merge', async () => {
    enterScratch();
    const { auto, cpu } = await machine({ breaksAt: 8 });
    await runJob(job, { engine: auto });
    const [{ records, origin, warnings, folder }] = await mergeJob(job);
    expect(essence(records[0])).toEqual(await onCpu(cpu));
    expect(origin.devices).toEqual([{ name: 'Test card', software: false, team: 64 }]);
    expect(warnings).toEqual([expect.stringContaining('Test card failed')]);
    expect(readdirSync(folder).filter((name) => name.endsWith('.origin')).length).toBeLessThanOrEqual(2);
  });

  test('under --engine gpu ends the job, and stores nothing unchecked', async () => {
    enterScratch();
    const { gpu, cpu } = await machine({ breaksAt: 8 });
    await expect(runJob(job, { engine: gpuOnly(gpu) })).rejects.toThrow(/wrong numbers/);
    expect((await mergeJob(job))[0].records[0].sweeps).toBeGreaterThan(300);
    await runJob(job, { engine: cpu });
    expect(essence((await mergeJob(job))[0].records[0])).toEqual(await onCpu(cpu));
  });
});
