import { buildTables, startingStates, type RunSpec, type Snapshot } from '@magnon/engine';
import { Buffers } from './buffers.js';
import { GpuChains, type Services } from './chains.js';
import type { Device } from './device.js';
import { extentsOf } from './extents.js';
import { checkFit } from './fit.js';
import type { Room } from './room.js';
import { writeStates } from './states.js';

/** Where and how chains are run. */
export interface Setting extends Services {
  readonly device: Device;
  readonly room: Room;
  readonly team: number;
  /** Whether the kernel counts its steps; see counters.wgsl. */
  readonly counting?: boolean;
}

/** Puts the specs' chains on the device, and finds their loops. */
export async function openChains(
  { device, room, team, counting = false, ...services }: Setting,
  specs: readonly RunSpec[],
  snapshots: readonly (Snapshot | undefined)[] = [],
): Promise<GpuChains> {
  checkFit(specs, team, room);
  const tables = specs.map(({ task }) => buildTables(task));
  const states = specs.map((spec, index) => startingStates(spec, tables[index], snapshots[index]));
  const buffers = new Buffers(device, specs, tables, team, room);
  const pipelines = await Promise.all(
    buffers.shards.map(({ variant, bytes }) =>
      device.pipeline({ ...variant, COUNTING: Number(counting) }, bytes.words.length),
    ),
  );
  try {
    await device.attempt(() => buffers.allocate());
    await device.attempt(() => writeStates(buffers, states));
    const extents = tables.map((ofSpec, index) => extentsOf(ofSpec, buffers.layouts[index]));
    const chains = new GpuChains(buffers, pipelines, extents, services);
    await chains.link();
    return chains;
  } catch (error) {
    buffers.destroy();
    throw error;
  }
}
