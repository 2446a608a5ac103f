import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { simulateWithRecovery } from '@magnon/driver';
import { simulate } from '@magnon/engine';
import { combineEngines } from '@magnon/hardware';
import { defineModel } from '@magnon/lattice';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { createGpuEngine } from '@magnon/sampler-gpu/node';
import { cpuResampler, seededRandom } from '@magnon/statistics';
import { expect, onTestFinished, test, vi } from 'vitest';
import { measureDeviceSpeed } from '../../../../packages/hardware/src/device-test/speeds.js';
import { printResult } from '../../src/print.js';
import { resamplerOn } from '../../src/resampler.js';
import { call, enterScratch } from '../call.js';

const SAMPLE = { lattice: 'chain', size: 4, beta: 1, chains: 4, thermalization: 2, sweeps: 8, rewire: 'off' };

function expectDevice({ device, warnings }, team) {
  expect(device).toEqual({ name: expect.any(String), software: expect.any(Boolean), team });
  expect(warnings.filter((text) => text.includes('software adapter'))).toHaveLength(Number(device.software));
}

test('a run names its adapter and team in its JSON, text, report and stored bins', async () => {
  enterScratch();
  const result = await call('sample', [], { ...SAMPLE, engine: 'gpu', threads: 1, team: 4, out: 'out' });
  expectDevice(result, 4);
  expectDevice(await call('merge', ['out']), 4);
  const line = `GPU: ${result.device.name}, 4 lanes per chain`;
  expect(readFileSync('out/report.html', 'utf8')).toContain(line);
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  printResult(result, 'text');
  const [[text]] = write.mock.calls;
  write.mockRestore();
  expect(text).toContain(line);

  const onCpu = await call('sample', [], { ...SAMPLE, engine: 'cpu', threads: 1, team: 4 });
  expect([onCpu.digest, onCpu.device]).toEqual([result.digest, undefined]);
  expect(onCpu.stderr).toContain('--team has no effect');
  await expect(call('sample', [], { ...SAMPLE, team: 3 })).rejects.toThrow(/--team.*power of two/);
});

test('a job takes the key team, passes it to its shards, and keeps its devices for the merge', async () => {
  enterScratch();
  const keys = Object.entries({ command: 'sample', ...SAMPLE, engine: 'gpu', threads: 1, team: 4 });
  writeFileSync('job.toml', keys.map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join(''));
  expect((await call('submit', ['job.toml'], { dryRun: true })).scripts.run.text).toContain('--team 4');
  await call('run', ['job.toml'], { shard: '1/2' });
  await call('run', ['job.toml'], { shard: '2/2', team: 1 });
  const merged = await call('merge', ['job.toml']);
  expectDevice(merged, 4);
  expectDevice(merged.tasks[0], 4);
  expect(merged.devices.map(({ team }) => team)).toEqual([4, 1]);
});

test('auto goes on with the CPU from the last checkpoint of a device that is lost', async () => {
  const [gpu, cpu] = [await createGpuEngine({ team: 1 }), await createSingleThreadEngine()];
  // This CPU loses the timing, whose chains have the seed 0.
  const slow = {
    thermalize: (sweeps) => sleep(50 * sweeps),
    sample: ([sweeps]) => sleep(50 * sweeps),
    dispose() {},
  };
  const open = (specs, snapshots) => (specs[0].seed === 0 ? slow : cpu.open(specs, snapshots));
  const auto = combineEngines(gpu, { ...cpu, open });
  onTestFinished(() => auto.dispose());
  const task = {
    kind: 'thermal',
    model: defineModel({ lattice: 'chain', size: 4 }),
    beta: 1,
    measure: 'winding',
  };
  const runs = [
    {
      spec: { task, seed: 1, chains: 256, groupSize: 64 },
      thermalization: 2,
      goal: { sweeps: 30 },
      maxBins: 4,
    },
  ];
  let measuredSlices = 0;
  const [record] = await simulateWithRecovery(auto, runs, {
    async onSlice(batch) {
      if (batch.current[0].sweeps > 0 && ++measuredSlices === 1) await batch.checkpoint();
      if (measuredSlices === 2) await gpu.dispose();
    },
  });
  const [{ bins, digest }] = await simulate(cpu, runs);
  expect(record).toMatchObject({ bins, digest });
  expect(auto.originOf(runs[0].spec)).toMatchObject({
    devices: [{ team: 1 }],
    faults: [expect.stringContaining('The GPU was lost')],
  });
});

test("a timing of the device has its speed beside the CPU's, its busy share and its passes", async () => {
  const engines = { gpu: await createGpuEngine(), cpu: await createSingleThreadEngine() };
  onTestFinished(() => engines.gpu.dispose());
  const speed = await measureDeviceSpeed(
    engines,
    { size: 4, rewired: true },
    0.3,
    new AbortController().signal,
  );
  // A sweep has β N (1/2 − E/N) operators, and the 4×4 lattice is near its ground state, at −0.70.
  for (const { operatorsPerSecond, seconds, chains, sweeps } of [speed, speed.cpu])
    expect((operatorsPerSecond * seconds) / (chains * sweeps) / (2.41 * 16)).toBeCloseTo(1.17, 1);
  expect(speed.busyShare).toBeGreaterThan(0);
  expect(speed.busyShare).toBeLessThan(1.001);
  expect(Object.keys(speed.passes)).toEqual([
    'coins',
    'colours',
    'diagonal',
    'rewiring',
    'paths',
    'link',
    'boundary',
    'bins',
  ]);
  expect(Math.min(...Object.values(speed.passes))).toBeGreaterThan(0);
});

test("the bootstrap runs on an engine's adapter, again and again, and after the engine's end", async () => {
  const gpu = await createGpuEngine();
  await gpu.dispose();
  const { globals } = await import('webgpu');
  const dispatch = vi.spyOn(globals.GPUComputePassEncoder.prototype, 'dispatchWorkgroups');
  onTestFinished(() => dispatch.mockRestore());
  const random = seededRandom(1);
  const sample = { rows: Array.from({ length: 1100 }, () => [random.normal(), 1e6 + random.normal()]) };
  for (const seed of [1, 2]) {
    const [found, expected] = [
      await resamplerOn(gpu).resample(sample, { resamples: 9, seed }),
      await cpuResampler.resample(sample, { resamples: 9, seed }),
    ];
    expect(dispatch).toHaveBeenCalledTimes(seed);
    expected.forEach((row, at) =>
      row.forEach((mean, column) => expect(found[at][column]).toBeCloseTo(mean, 5)),
    );
  }
  expect(globalThis.navigator?.gpu).toBeUndefined();
});
