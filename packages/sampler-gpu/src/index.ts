export { describeAdapter, requestDevice, type AdapterDescription } from './adapter.js';
export type { PassCount } from './bins.js';
export { compareBins, type BinComparison } from '@magnon/engine';
export { createGpuEngine, type GpuEngine, type GpuOptions } from './engine.js';
export { DeviceError } from './errors.js';
export { bytesPerChain } from './layout.js';
export { trialTask } from './tuning.js';
