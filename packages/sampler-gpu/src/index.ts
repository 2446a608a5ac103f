export { describeAdapter, requestDevice, type AdapterDescription } from './adapter.js';
export type { PassCount } from './bins.js';
export { compareBins, type BinComparison } from '@magnon/engine';
export type { Profile } from './timed-chains.js';
export { createGpuEngine, type GpuEngine, type GpuOptions, type ProfiledGpuEngine } from './engine.js';
export { DeviceError } from './errors.js';
export { bytesPerChain } from './layout.js';
export type { TeamTiming } from './tuner.js';
export { trialTask } from './tuning.js';
