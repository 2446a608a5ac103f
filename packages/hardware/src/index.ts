export { combineEngines } from './auto-engine.js';
export { benchGpu, type GpuBenchOptions } from './bench/gpu.js';
export { describeDeviceTest } from './device-test/describe.js';
export { testDevice, type DeviceTestOptions } from './device-test/index.js';
export type { DeviceTest } from './device-test/result.js';
export { gpuOnly } from './gpu-engine.js';
