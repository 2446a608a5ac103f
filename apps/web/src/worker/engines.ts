import {
  readInput,
  samplingParameters,
  type ComparedEngine,
  type Definition,
  type Host,
  type RawInput,
} from '@magnon/definition';
import { suitsGpu } from '@magnon/driver';
import type { Engine } from '@magnon/engine';
import { combineEngines, gpuOnly } from '@magnon/hardware';
import { InputError } from '@magnon/lattice';
import { createCpuEngine } from '@magnon/sampler-cpu/browser';
import {
  createGpuEngine,
  DeviceError,
  requestDevice,
  type GpuOptions,
  type ProfiledGpuEngine,
} from '@magnon/sampler-gpu';
import { findAdapter } from './adapter.js';
import { browserParameters, needsEngines } from '../parameters.js';

/** The GPU engine on a device of its own and with a worker for its replays, which `dispose` ends. */
export async function openGpu(options: GpuOptions): Promise<ProfiledGpuEngine> {
  const adapter = await findAdapter();
  if (!adapter) throw new DeviceError('This browser offers no WebGPU adapter.');
  const device = await requestDevice(adapter);
  const replayEngine = createCpuEngine({ threads: 1 });
  return Object.assign(createGpuEngine(device, { ...options, replayEngine }), {
    dispose: () => replayEngine.dispose().finally(() => device.destroy()),
  });
}

/** The engines of a run, and what to say about their choice. They last as long as the worker of that run. */
export async function enginesFor(
  definition: Definition,
  input: RawInput,
): Promise<{ host: Host; warnings: string[] }> {
  if (!needsEngines(definition)) return { host: {}, warnings: [] };
  const { engine: wanted = 'auto', threads, gpuMemory, team } = readInput(browserParameters, input);
  const cpu: Engine = createCpuEngine({ threads });
  const warnings: string[] = [];
  const insists = wanted === 'gpu' || (wanted === 'auto' && definition.kind === 'calculation');
  const mayGain = () =>
    wanted === 'auto' &&
    suitsGpu(readInput(samplingParameters, input), threads ?? navigator.hardwareConcurrency);
  const gpu =
    insists || mayGain()
      ? await openGpu({ team, memory: gpuMemory && gpuMemory * 1e9 }).catch((error: Error) => {
          if (error instanceof InputError) throw error;
          // With `auto`, only an adapter that is there and fails is news.
          if (insists || !(error instanceof DeviceError))
            warnings.push(`${error.message} Only the CPU was used.`);
        })
      : undefined;

  if (definition.kind === 'calculation') {
    const engines: ComparedEngine[] = gpu ? [cpu, gpu] : [cpu];
    return { host: { engines: async () => engines }, warnings };
  }
  const engine = !gpu ? cpu : insists ? gpuOnly(gpu) : gpu.adapter.software ? cpu : combineEngines(gpu, cpu);
  return { host: { engine, pilotEngine: cpu }, warnings };
}
