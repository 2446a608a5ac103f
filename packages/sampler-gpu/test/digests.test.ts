import { digestSnapshot, stringCapacity } from '@magnon/engine';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { expect, onTestFinished, test } from 'vitest';
import { models, otherModels, taskOf } from '../../../tests/conformance/models.js';
import { createGpuEngine } from '../src/index.js';
import { asHardware, realDevice, withLimits } from './devices.js';

async function open(specs, change = (device) => device) {
  const device = change(asHardware(await realDevice()));
  onTestFinished(() => device.destroy());
  return createGpuEngine(device, { team: 1 }).open(specs);
}

const windings = (model, beta) => ({ kind: 'thermal', model, beta, measure: 'winding' });
const spin = Object.values(otherModels).find(({ cell }) => cell.spins?.some((each) => each > 0.5));

test.each([
  // Their lengths take every remainder by 16, and the longest need several dispatches and two buffers.
  ['strings of many lengths', [windings(models.square, 2), windings(models.square, 100)]],
  [
    'valence bonds and the matchings of larger spins',
    [taskOf('power', models.chain), taskOf('thermal', spin)],
  ],
])('the device hashes %s as the host does, whichever way they are stored', async (_, tasks) => {
  const specs = tasks.map((task) => ({ task, seed: 1, chains: 70 }));
  const chains = await open(specs, (device) => withLimits(device, { maxStorageBufferBindingSize: 2 ** 19 }));
  for (const sweeps of [2, 1]) {
    await chains.thermalize(sweeps);
    expect(await chains.digests()).toEqual((await chains.snapshot()).map(digestSnapshot));
  }
});

test('a device that hashes wrongly is caught', async () => {
  const chains = await open([{ task: windings(models.square, 2), seed: 1, chains: 64 }], (device) => {
    const { createShaderModule } = device;
    device.createShaderModule = ({ code }) =>
      createShaderModule.call(device, { code: code.replace('late >> 10u', 'late >> 11u') });
    return device;
  });
  await expect(chains.digests()).rejects.toThrow(/wrong numbers: its hash/);
});

test('a snapshot in several pieces holds the chains as they were, though they go on meanwhile', async () => {
  // The strings of a block of 64 fill more than one piece.
  const specs = [{ task: windings(spin, 400), seed: 1, chains: 66 }];
  const [chains, onCpu] = [await open(specs), await createCpuEngine({ threads: 1 }).open(specs)];
  onTestFinished(() => onCpu.dispose());
  expect(stringCapacity(specs[0].task)).toBeGreaterThan(2 ** 14);
  const [arrivals, expected] = [[], []];
  for (let sweep = 0; sweep < 2; sweep++) {
    await Promise.all([chains.thermalize(1), onCpu.thermalize(1)]);
    arrivals.push(chains.snapshotBehind(new AbortController().signal));
    expected.push((await onCpu.snapshot()).map(digestSnapshot));
  }
  await chains.thermalize(1);
  const arrived = await Promise.all(arrivals);
  expect(arrived.map(({ digests }) => digests)).toEqual(expected);
  expect(arrived.map(({ snapshots }) => snapshots.map(digestSnapshot))).toEqual(expected);
});
