import { EngineLostError, simulate } from '@magnon/engine';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { models, taskOf } from '../../../tests/conformance/models.js';
import { play } from '../../../tests/conformance/suite.js';
import { createGpuEngine, DeviceError } from '../src/index.js';
import { corrupt, defaultDevice } from './devices.js';

const task = { ...taskOf('thermal', models.square), measure: 'winding' };
const spec = { task, seed: 1, chains: 8 };

let device;
beforeEach(async () => (device = await defaultDevice()));
afterEach(() => device?.destroy());

test.each([
  ['a wrong generator', 'rotateLeft(s3, 11u)', 'rotateLeft(s3, 12u)', /another configuration/],
  ['a wrong estimator', 'walk.load.size++', 'walk.load.size += 2u', /other values/],
  ['loops that end early', 'while countdown > 1u', 'while countdown > 2u', /ends long loops early/],
  ['a chain that does not run', 'seat >= block.width', 'seat >= block.width - 1u', /wrong numbers/],
  ['a syntax error', 'fn sweep() {', 'fn sweep( {', /refused the work \(validation error\)/],
])('a kernel with %s gives an error in place of bins', async (_, text, replacement, message) => {
  const error = await play(createGpuEngine(corrupt(device, text, replacement)), [spec]).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(DeviceError);
  expect(error.message).toMatch(message);
});

test('a device that goes wrong later in a run gives no snapshot', async () => {
  const chains = await createGpuEngine(device).open([spec]);
  await chains.thermalize(4);
  // From here on, the device drops all its dispatches.
  const { createCommandEncoder } = device;
  device.createCommandEncoder = () => {
    const encoder = createCommandEncoder.call(device);
    const { beginComputePass } = encoder;
    encoder.beginComputePass = () =>
      Object.assign(beginComputePass.call(encoder), { dispatchWorkgroups() {} });
    return encoder;
  };
  await chains.thermalize(4);
  await expect(chains.snapshot()).rejects.toThrow(/another configuration/);
  await chains.dispose();
});

test('the bins completed before a device is lost survive, and are right', async () => {
  const run = { spec, thermalization: 2, goal: { sweeps: 1e9 }, maxBins: 4 };
  const onSlice = ({ current: [{ sweeps }] }) => void (sweeps >= 10 && setImmediate(() => device.destroy()));
  const error = await simulate(createGpuEngine(device), [run], { onSlice }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EngineLostError);
  expect(error.message).toMatch(/The GPU was lost/);

  const [{ sweeps, bins }] = error.records;
  expect(sweeps).toBeGreaterThanOrEqual(10);
  const [expected] = await simulate(createReferenceEngine(), [{ ...run, goal: { sweeps } }]);
  expect(bins).toEqual(expected.bins);
});

test('running out of memory says what to lower', async () => {
  const { popErrorScope, pushErrorScope } = device;
  const filters = [];
  device.pushErrorScope = (filter) => (filters.push(filter), pushErrorScope.call(device, filter));
  device.popErrorScope = async () => {
    const filter = filters.pop();
    return (
      (await popErrorScope.call(device)) ?? (filter === 'out-of-memory' ? { message: 'no memory' } : null)
    );
  };
  const error = await createGpuEngine(device)
    .open([spec])
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EngineLostError);
  expect(error.message).toMatch(/out of memory. Use fewer chains/);
});
