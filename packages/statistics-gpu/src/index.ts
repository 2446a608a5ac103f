export { createGpuResampler, type GpuResampler, type GpuResamplerOptions } from './gpu-resampler.js';
