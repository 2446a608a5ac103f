import { availableParallelism } from 'node:os';
import { engineParameters, type Values } from '@magnon/definition';
import { suitsGpu, type DeviceEngine } from '@magnon/driver';
import type { Engine } from '@magnon/engine';
import type { ProfiledGpuEngine } from '@magnon/sampler-gpu';
import type { NodeGpuEngine } from '@magnon/sampler-gpu/node';
import { offerGpu } from './resampler.js';

export type EngineOptions = Partial<Values<typeof engineParameters>>;

/** What the choice of an engine and a card needs to know of the work. */
export interface Workload {
  readonly chains?: number;
  readonly sweeps?: number;
  /** The seconds that it may take. */
  readonly time?: number;
  readonly shard?: { readonly index: number; readonly count: number };
}

export interface Engines {
  readonly engine: DeviceEngine;
  /** For pilot runs, whose few chains cannot fill a GPU. */
  readonly pilotEngine: Engine;
}

export const note = (text: string) => process.stderr.write(`note: ${text}\n`);

/** An engine on the CPU. Each is loaded only when it is chosen. */
export async function createEngine(options: {
  engine: 'reference' | 'cpu';
  threads?: number;
}): Promise<Engine> {
  if (options.engine === 'reference')
    return (await import('@magnon/sampler-reference')).createReferenceEngine();
  return (await import('@magnon/sampler-cpu/node')).createCpuEngine({ threads: options.threads });
}

/** The GPU engine on the chosen adapter, which may be software. A thread of its own replays it. It throws if there is none. */
export async function openGpu({
  device,
  gpuMemory,
  team,
  shard,
}: EngineOptions & Pick<Workload, 'shard'>): Promise<ProfiledGpuEngine & NodeGpuEngine> {
  const { createGpuEngine } = await import('@magnon/sampler-gpu/node');
  const { createCpuEngine, memoryLimit } = await import('@magnon/sampler-cpu/node');
  const turn = shard && shard.count > 1 ? shard.index - 1 : undefined;
  const replayEngine = createCpuEngine({ threads: 1 });
  const memories = { memory: gpuMemory && gpuMemory * 1e9, hostMemory: memoryLimit() };
  const gpu = await createGpuEngine({ adapter: device, team, turn, onNote: note, replayEngine, ...memories });
  const { dispose } = gpu;
  return Object.assign(gpu, { dispose: () => dispose().finally(() => replayEngine.dispose()) });
}

async function openHardwareGpu(options: EngineOptions & Workload): Promise<NodeGpuEngine | undefined> {
  const { hasHardwareAdapter } = await import('@magnon/sampler-gpu/node');
  if (!suitsGpu(options, options.threads ?? availableParallelism()) || !(await hasHardwareAdapter()))
    return undefined;
  const { DeviceError } = await import('@magnon/sampler-gpu');
  try {
    const gpu = await openGpu(options);
    const { name, software } = gpu.adapter;
    note(
      software
        ? `${name} is a software adapter, so the CPU is used.`
        : `${name} gets the runs on which it is faster than the CPU.`,
    );
    if (!software) return gpu;
    await gpu.dispose();
  } catch (error) {
    if (!(error instanceof DeviceError)) throw error;
    note(`${error.message} The CPU is used.`);
  }
  return undefined;
}

/** The one place that chooses an engine. It runs `use`, and releases the threads and the device however that ends. */
export async function withEngines<Value>(
  options: EngineOptions & Workload,
  use: (engines: Engines) => Promise<Value>,
): Promise<Value> {
  const { threads, device, team, engine: wanted = device === undefined ? 'auto' : 'gpu' } = options;
  if (wanted === 'cpu' || wanted === 'reference') {
    for (const [flag, value] of Object.entries({ device, team }))
      if (value !== undefined) note(`--${flag} has no effect with --engine ${wanted}.`);
  }
  const gpu =
    wanted === 'gpu'
      ? await openGpu(options)
      : wanted === 'auto'
        ? await openHardwareGpu(options)
        : undefined;
  let cpu: Engine | undefined;
  try {
    cpu = await createEngine({ engine: wanted === 'reference' ? wanted : 'cpu', threads });
    if (!gpu) return await use({ engine: cpu, pilotEngine: cpu });
    offerGpu(gpu);
    const onFault = (warning: string) => {
      offerGpu(undefined);
      note(warning);
    };
    const { combineEngines, gpuOnly } = await import('@magnon/hardware');
    const engine = wanted === 'gpu' ? gpuOnly(gpu) : combineEngines(gpu, cpu, onFault);
    return await use({ engine, pilotEngine: cpu });
  } finally {
    await Promise.all([gpu?.dispose(), cpu?.dispose()]);
  }
}
