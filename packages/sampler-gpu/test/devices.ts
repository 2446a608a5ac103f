import { create, globals } from 'webgpu';
import { Device } from '../src/device.js';
import { engineOn as engineOf } from '../src/engine.js';
import { requestDevice } from '../src/index.js';
import { napDuring } from '../src/node/naps.js';

// Collecting the instance while one of its devices lives crashes the process.
const gpu = create([]);

async function findAdapter() {
  const adapter = await gpu.requestAdapter();
  if (!adapter) throw new Error('These tests need a WebGPU adapter, and there is none.');
  return adapter;
}

/** A device with WebGPU's default limits. */
export const defaultDevice = async () => (await findAdapter()).requestDevice();

/** A device with its adapter's limits. */
export const realDevice = async () => requestDevice(await findAdapter());

/** The same device, claiming lower limits. */
export function withLimits(device, lower) {
  const limits = {
    ...Object.fromEntries(keysOf(device.limits).map((key) => [key, device.limits[key]])),
    ...lower,
  };
  return Object.defineProperty(device, 'limits', { value: limits });
}

const keysOf = (object) => Object.keys(Object.getPrototypeOf(object));

/** Makes a device compile a kernel in which one text is replaced, besides those that it replaces already. */
export function corrupt(device, text, replacement) {
  const { createShaderModule } = device;
  device.createShaderModule = function ({ code }) {
    if (!code.includes(text)) throw new Error(`The kernel does not contain ${text}`);
    return createShaderModule.call(this, { code: code.replace(text, replacement) });
  };
  return device;
}

/** A software adapter runs the invocations in order. Here that is a scrambled and falling order of the lanes. */
export const withPermutedLanes = (device) =>
  corrupt(device, 'lane = invocation;', 'lane = (TEAM / 2u + 1u - 13u * invocation) % TEAM;');

/** Nearly every step then collides with another. */
export const withTinyTable = (device) => corrupt(device, 'key % RESERVATIONS', 'key % 3u');

/** The engine on a device with the default limits, once these functions have changed it. It disposes of the device. */
export async function engineOn(changes, options) {
  const device = changes.reduce((changed, change) => change(changed), await defaultDevice());
  const engine = engineOf(new Device(device, napDuring), options ?? {});
  return Object.assign(engine, { dispose: async () => device.destroy() });
}

/** Claims that the device is a GPU. */
export const asHardware = (device) =>
  Object.defineProperty(device, 'adapterInfo', {
    value: { vendor: 'any', architecture: 'gpu', description: '' },
  });

export { globals };
