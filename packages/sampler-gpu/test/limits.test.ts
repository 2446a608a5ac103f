import { defineModel, InputError } from '@magnon/lattice';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { models, taskOf } from '../../../tests/conformance/models.js';
import { expectSame, play } from '../../../tests/conformance/suite.js';
import { bytesPerChain, createGpuEngine } from '../src/index.js';
import { layoutOf } from '../src/layout.js';
import { defaultDevice, globals, realDevice, withLimits } from './devices.js';

const reference = createReferenceEngine();
const compare = async (engine, specs, settings) =>
  expectSame(await play(engine, specs, settings), await play(reference, specs, settings));
const spyOnPass = (method) => vi.spyOn(globals.GPUComputePassEncoder.prototype, method);
const twoSweeps = { thermalization: 1, binSweeps: [1] };

// A device compiles each kernel once, so the tests share one.
let device;
beforeAll(async () => (device = await defaultDevice()));
afterAll(() => device?.destroy());
afterEach(() => vi.restoreAllMocks());

describe("on a caller's device with the default limits", () => {
  let engine;
  beforeAll(() => void (engine = createGpuEngine(device)));

  test.each([
    ['thermal', { beta: 12 }],
    ['power', { step: 400 }],
    ['exponential', { step: 1.2 }],
  ])('a long %s sweep is cut over several dispatches', async (kind, longer) => {
    expect(device.limits.maxStorageBufferBindingSize).toBe(2 ** 27);
    const task = { ...taskOf(kind, defineModel({ lattice: 'square', size: 16 })), ...longer };
    const dispatches = spyOnPass('dispatchWorkgroups');
    await compare(engine, [{ task, seed: 1, chains: 3 }], twoSweeps);
    expect(dispatches.mock.calls.length).toBeGreaterThan(2 * 3);
  });

  test('a scan over β and g shares its dispatches', async () => {
    const specs = [1, 2, 3].map((g) => ({
      task: { ...taskOf('thermal', defineModel({ lattice: 'bilayer', size: 2, g })), beta: 4 - g },
      seed: 2,
      chains: 64,
    }));
    const dispatches = spyOnPass('dispatchWorkgroups');
    await compare(engine, specs, twoSweeps);
    expect(new Set(dispatches.mock.calls.flat())).toEqual(new Set([3]));
  });

  test('a lattice whose bond and mate need a word each', async () => {
    const task = { ...taskOf('thermal', defineModel({ lattice: 'square', size: 184 })), beta: 0.3 };
    expect(layoutOf(task).bondBits).toBe(0);
    await compare(engine, [{ task, seed: 3, chains: 1 }], twoSweeps);
  });

  test('sums carry past 32 bits, and more bins than one readback holds arrive in order', async () => {
    const task = { ...taskOf('thermal', defineModel({ lattice: 'chain', size: 4 })), beta: 3000 };
    const specs = [{ task, seed: 4, chains: 16, groupSize: 16 }];
    const played = await play(engine, specs, { binSweeps: [5] });
    expect(played.bins[0][0][0].sums[1]).toBeGreaterThan(2n ** 32n);
    expectSame(played, await play(reference, specs, { binSweeps: [5] }));
    const short = [{ task: taskOf('thermal', models.chain), seed: 5, chains: 2 }];
    await compare(engine, short, { binSweeps: new Array(300).fill(1) });
  });

  test('the memory budget sets the number of chains', () => {
    const task = { ...taskOf('thermal', defineModel({ lattice: 'square', size: 32 })), beta: 20 };
    const small = createGpuEngine(device, { memory: 100 * bytesPerChain(task) });
    expect(small.suggestChains(task)).toBe(64);
    expect(() => small.checkFit([{ task, seed: 1, chains: 64 }])).not.toThrow();
    expect(() => small.checkFit([{ task, seed: 1, chains: 101 }])).toThrow(/GPU memory budget has/);
    expect(() => createGpuEngine(device, { memory: NaN })).toThrow(InputError);
  });

  test('disposing of the engine leaves the device working', async () => {
    await engine.dispose();
    await compare(engine, [{ task: taskOf('thermal', models.chain), seed: 6, chains: 2 }]);
  });
});

describe('on a device with small bindings', () => {
  let engine;
  beforeAll(() => {
    engine = createGpuEngine(withLimits(device, { maxStorageBufferBindingSize: 2 ** 15 }));
  });

  test.each(['thermal', 'exponential'])('%s chains are split across buffers', async (kind) => {
    const groups = vi.spyOn(device, 'createBindGroup');
    await compare(
      engine,
      [{ task: taskOf(kind, models.square), seed: 1, chains: 150, groupSize: 40 }],
      twoSweeps,
    );
    expect(groups.mock.calls.length).toBeGreaterThan(3);
    const chainBuffers = groups.mock.calls.flatMap(([{ entries }]) => entries.slice(4));
    expect(Math.max(...chainBuffers.map(({ resource }) => resource.buffer.size))).toBeLessThanOrEqual(
      2 ** 15,
    );
  });

  test('strings fill several buffers within one dispatch, where the device has the bindings', async () => {
    const wide = withLimits(await realDevice(), { maxStorageBufferBindingSize: 2 ** 16 });
    onTestFinished(() => wide.destroy());
    const groups = vi.spyOn(wide, 'createBindGroup');
    const task = { ...taskOf('thermal', models.square), beta: 200, measure: 'winding' };
    await compare(createGpuEngine(wide), [{ task, seed: 1, chains: 4 }], twoSweeps);
    expect(groups.mock.calls.map(([{ entries }]) => entries.length)).toEqual([10]);
  });

  test('a chain that no binding holds is refused with both sizes', () => {
    const task = { ...taskOf('thermal', models.square), beta: 1000 };
    expect(() => engine.checkFit([{ task, seed: 1, chains: 1 }])).toThrow(
      /One chain needs .* allows 32.8 kB/,
    );
  });
});
