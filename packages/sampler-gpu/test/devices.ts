import { create, globals } from 'webgpu';

// Collecting the instance while one of its devices lives crashes the process.
const gpu = create([]);

/** A device with WebGPU's default limits. */
export async function defaultDevice() {
  const adapter = await gpu.requestAdapter();
  if (!adapter) throw new Error('These tests need a WebGPU adapter, and there is none.');
  return adapter.requestDevice();
}

/** The same device, claiming lower limits. */
export function withLimits(device, lower) {
  const limits = {
    ...Object.fromEntries(keysOf(device.limits).map((key) => [key, device.limits[key]])),
    ...lower,
  };
  return Object.defineProperty(device, 'limits', { value: limits });
}

const keysOf = (object) => Object.keys(Object.getPrototypeOf(object));

/** Makes a device compile a kernel in which one text is replaced. */
export function corrupt(device, text, replacement) {
  const { createShaderModule } = globals.GPUDevice.prototype;
  device.createShaderModule = function ({ code }) {
    if (!code.includes(text)) throw new Error(`The kernel does not contain ${text}`);
    return createShaderModule.call(this, { code: code.replace(text, replacement) });
  };
  return device;
}

export { globals };
