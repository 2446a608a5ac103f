import {
  buildTables,
  buildWormTables,
  ownDraws,
  startingStates,
  usesWorms,
  type ChainTables,
  type OwnDraws,
  type RunSpec,
  type Snapshot,
  type WormTables,
} from '@magnon/engine';
import { Buffers } from './buffers.js';
import type { Services } from './chains.js';
import type { Device } from './device.js';
import { extentsOf, wormTicksOf } from './extents.js';
import { BLOCK_WIDTH } from './generated/kernel.js';
import { mostCandidates } from './own-draws.js';
import type { Room } from './room.js';
import { writeStates } from './states.js';
import { TimedChains } from './timed-chains.js';

/** Where and how chains are run. */
export interface Setting extends Services {
  readonly device: Device;
  readonly room: Room;
  readonly team: number;
  /** Whether the kernel counts its steps; see counters.wgsl. */
  readonly counting?: boolean;
  /** Whether only the chains' time matters. */
  readonly isTrial?: boolean;
}

/** Puts the chains of specs that fit on the device, and finds their loops. */
export async function openChains(
  { device, room, team, counting = false, isTrial, ...services }: Setting,
  specs: readonly RunSpec[],
  snapshots: readonly (Snapshot | undefined)[] = [],
): Promise<TimedChains> {
  const tables = specs.map(({ task }) => (usesWorms(task) ? buildWormTables(task) : buildTables(task)));
  const states = specs.map((spec, index) =>
    isTrial ? trialStates(spec, tables[index]) : startingStates(spec, tables[index], snapshots[index]),
  );
  const draws = specs.map((spec, index) => (isTrial ? trialDraws : ownDraws)(spec, tables[index]));
  const buffers = new Buffers(device, specs, tables, team, room, draws);
  const longest = tables.map((ofSpec, spec) =>
    draws[spec] ? { ...ofSpec, candidates: mostCandidates(draws[spec]) } : ofSpec,
  );
  const pipelines = await Promise.all(
    buffers.shards.map(({ variant, bytes }) =>
      device.pipeline({ ...variant, COUNTING: Number(counting) }, bytes.words.length),
    ),
  );
  try {
    await device.attempt(() => buffers.allocate());
    await device.attempt(() => writeStates(buffers, states));
    const { layouts } = buffers;
    const loops = longest.flatMap((ofSpec, spec) =>
      'vertices' in ofSpec ? [] : extentsOf(ofSpec, layouts[spec]),
    );
    const worms = longest.flatMap((ofSpec, spec) =>
      'vertices' in ofSpec ? wormTicksOf(ofSpec, layouts[spec]) : [],
    );
    const chains = new TimedChains(buffers, pipelines, { loops, worms }, services);
    await chains.link();
    return chains;
  } catch (error) {
    buffers.destroy();
    throw error;
  }
}

/** The realizations of one block serve all the others of a trial. */
function trialDraws(spec: RunSpec, tables: ChainTables | WormTables): OwnDraws[] | undefined {
  const few = ownDraws({ ...spec, chains: Math.min(spec.chains, BLOCK_WIDTH) }, tables);
  return few && Array.from({ length: spec.chains }, (_, chain) => few[chain % few.length]);
}

/** Hashing a seed for each of thousands of chains would take longer than their trial. They only have to differ. */
function trialStates(spec: RunSpec, tables: ChainTables | WormTables): Snapshot {
  const [first] = startingStates({ ...spec, chains: 1 }, tables);
  const size = first.random.length;
  const words = new Uint32Array(size * spec.chains).map((_, at) =>
    Math.imul(first.random[at % size], 2 * at + 1),
  );
  return Array.from({ length: spec.chains }, (_, chain) => {
    const random = words.subarray(chain * size, (chain + 1) * size);
    return { random, measurementRandom: random, operators: first.operators, partners: first.partners };
  });
}
