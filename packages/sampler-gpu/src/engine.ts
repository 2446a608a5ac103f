import {
  buildTables,
  startingStates,
  type Engine,
  type RunSpec,
  type Snapshot,
  type Task,
} from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { describeAdapter, type AdapterDescription } from './adapter.js';
import { Buffers } from './buffers.js';
import { GpuChains, type Waits } from './chains.js';
import { Device } from './device.js';
import { checkFit, roomOf, type Room } from './fit.js';
import { BLOCK_WIDTH } from './generated/kernel.js';
import { bytesPerChain } from './layout.js';
import { writeStates } from './states.js';
import { extentsOf } from './timeline.js';

export interface GpuOptions {
  /** The most device memory to use, in bytes. WebGPU does not tell how much there is. Default 2·10⁹. */
  readonly memory?: number;
}

export interface GpuEngine extends Engine {
  readonly adapter: AdapterDescription;
  /** Summed over all chains that have been disposed of. */
  readonly waits: Readonly<Waits>;
}

const DEFAULT_MEMORY = 2e9;
/** A GPU hides its memory's latency behind thousands of chains. A CPU needs a few workgroups. */
const FULL_LOAD = { hardware: 2 ** 14, software: 2 ** 8 };
/** The suggested chains take this part of the budget, which leaves room for tables, bins and readback. */
const CHAIN_SHARE = 0.8;

/** The chain in WGSL, on a device that stays the caller's: disposing of the engine does not destroy it. */
export function createGpuEngine(
  gpuDevice: GPUDevice,
  { memory = DEFAULT_MEMORY }: GpuOptions = {},
): GpuEngine {
  if (!(memory > 0)) throw new InputError(`The GPU memory budget must be positive, but is ${memory}.`);
  const device = new Device(gpuDevice);
  const room = roomOf(gpuDevice.limits, memory);
  const adapter = describeAdapter(gpuDevice.adapterInfo);
  const waits = { dispatches: 0, readback: 0 };
  return {
    name: 'gpu',
    adapter,
    waits,
    suggestChains: (task) => suggestChains(task, room, adapter),
    checkFit: (specs) => checkFitWithReplay(specs, room),
    open: (specs, snapshots = []) => openChains(device, room, waits, specs, snapshots),
    dispose: async () => {},
  };
}

function suggestChains(task: Task, { memory }: Room, { software }: AdapterDescription): number {
  const fitting = Math.floor((CHAIN_SHARE * memory) / bytesPerChain(task));
  const chains = Math.min(fitting, software ? FULL_LOAD.software : FULL_LOAD.hardware);
  return chains < BLOCK_WIDTH ? Math.max(1, chains) : chains - (chains % BLOCK_WIDTH);
}

function checkFitWithReplay(specs: readonly RunSpec[], room: Room): void {
  checkFit(specs, room);
  for (const spec of specs) createReferenceEngine().checkFit([{ ...spec, chains: 1 }]);
}

async function openChains(
  device: Device,
  room: Room,
  waits: Waits,
  specs: readonly RunSpec[],
  snapshots: readonly (Snapshot | undefined)[],
): Promise<GpuChains> {
  checkFitWithReplay(specs, room);
  const tables = specs.map(({ task }) => buildTables(task));
  const states = specs.map((spec, index) => startingStates(spec, tables[index], snapshots[index]));
  const buffers = new Buffers(device, specs, tables, room);
  const pipelines = await Promise.all(buffers.shards.map(({ variant }) => device.pipeline(variant)));
  try {
    await device.attempt(() => buffers.allocate());
    await device.attempt(() => writeStates(buffers, states));
    const extents = tables.map((ofSpec, index) => extentsOf(ofSpec, buffers.layouts[index]));
    const chains = new GpuChains(buffers, pipelines, extents, waits);
    await chains.link();
    return chains;
  } catch (error) {
    buffers.destroy();
    throw error;
  }
}
