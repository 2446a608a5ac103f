export { combineEngines } from './auto-engine.js';
export { benchGpu, type GpuBenchOptions } from './bench/gpu.js';
export { gpuOnly } from './gpu-engine.js';
