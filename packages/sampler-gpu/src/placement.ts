import { groupsOf, type RunSpec } from '@magnon/engine';
import type { Room } from './fit.js';
import { BLOCK_WIDTH, CHAIN_BYTES } from './generated/kernel.js';
import {
  ARENAS,
  bytesIn,
  ELEMENT_BYTES,
  nameOf,
  REGIONS,
  type Variant,
  type Arena,
  type Layout,
  type Region,
} from './layout.js';

/** The chains of one workgroup. They belong to one spec. */
export interface Block {
  readonly spec: number;
  /** Its first chain, counted within the spec and among all open chains. */
  readonly start: number;
  readonly firstChain: number;
  readonly width: number;
  readonly shard: number;
  /** Its place among the shard's blocks. */
  readonly workgroup: number;
  /** Where each region starts in its buffer, in elements. */
  readonly offsets: Readonly<Record<Region, number>>;
}

/** Blocks of one variant that share their buffers, and so a dispatch. */
export interface Shard {
  readonly variant: Variant;
  readonly blocks: Block[];
  readonly bytes: Record<Arena, number>;
}

/** Cuts the specs into blocks, and fills one shard after another with them. */
export function placeChains(specs: readonly RunSpec[], layouts: readonly Layout[], room: Room): Shard[] {
  const shards: Shard[] = [];
  const mostBlocks = Math.min(room.workgroups, Math.floor(room.binding / (BLOCK_WIDTH * CHAIN_BYTES)));
  let firstChain = 0;
  specs.forEach(({ chains }, spec) => {
    const layout = layouts[spec];
    const { variant } = layout;
    const widest = Math.min(...ARENAS.map((arena) => Math.floor(room.binding / bytesIn(layout, arena))));
    for (let start = 0; start < chains;) {
      const width = Math.min(BLOCK_WIDTH, widest, chains - start);
      const hasRoom = (shard: Shard) =>
        nameOf(shard.variant) === nameOf(variant) &&
        shard.blocks.length < mostBlocks &&
        ARENAS.every((arena) => shard.bytes[arena] + width * bytesIn(layout, arena) <= room.binding);
      let shard = shards.findIndex(hasRoom);
      if (shard < 0)
        shard = shards.push({ variant, blocks: [], bytes: { words: 0, pairs: 0, quads: 0 } }) - 1;
      const { blocks, bytes } = shards[shard];
      const offsets = reserve(bytes, layout, width);
      blocks.push({ spec, start, firstChain, width, shard, workgroup: blocks.length, offsets });
      start += width;
      firstChain += width;
    }
  });
  return shards;
}

function reserve(used: Record<Arena, number>, { lengths }: Layout, width: number): Block['offsets'] {
  const offsets = {} as Record<Region, number>;
  for (const arena of ARENAS) {
    for (const region of REGIONS[arena]) {
      offsets[region] = used[arena] / ELEMENT_BYTES[arena];
      used[arena] += width * lengths[region] * ELEMENT_BYTES[arena];
    }
  }
  return offsets;
}

/** The group of a block's first chain, counted within its spec, and that chain's place in the group. */
export function firstGroupOf(spec: RunSpec, { start }: Block): { group: number; place: number } {
  const { firstChain = 0, groupSize = 1 } = spec;
  const chain = firstChain + start;
  return { group: Math.floor(chain / groupSize) - groupsOf(spec).first, place: chain % groupSize };
}
