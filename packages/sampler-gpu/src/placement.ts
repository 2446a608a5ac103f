import type { RunSpec } from '@magnon/engine';
import { CHAIN_BYTES } from './generated/kernel.js';
import { ARENAS, bytesIn, ELEMENT_BYTES, type Arena, type Layout } from './layout.js';
import type { Room } from './room.js';
import { blockWidthOf } from './team.js';
import { nameOf, variantOf, type Variant } from './variant.js';

/** The chains of one workgroup. They belong to one spec. */
export interface Block {
  readonly spec: number;
  /** Its first chain, counted within the spec and among all open chains. */
  readonly start: number;
  readonly firstChain: number;
  readonly width: number;
  readonly shard: number;
  /** Where the state of its first chain lies among the shard's. */
  readonly slot: number;
  /** Which of the shard's buffers of words it uses. */
  readonly bank: number;
  /** Where it starts in the buffer of each of the `ARENAS`, in elements. Its regions follow in order, each for all seats. */
  readonly starts: readonly number[];
}

/** Blocks of one variant that share their buffers, and so a dispatch. */
export interface Shard {
  readonly variant: Variant;
  readonly blocks: Block[];
  /** The size of each arena's buffers. Only words have more than one. */
  readonly bytes: Record<Arena, number[]>;
}

const buffersOf = (arena: Arena, { banks }: Room): number => (arena === 'words' ? banks : 1);

const mostBlocks = ({ team }: Layout, { workgroups, binding }: Room): number =>
  Math.min(workgroups, Math.floor(binding / (blockWidthOf(team) * CHAIN_BYTES)));

const chainsPerBuffer = (layout: Layout, arena: Arena, { binding }: Room): number =>
  Math.floor(binding / bytesIn(layout, arena));

const widestBlock = (layout: Layout, room: Room): number =>
  Math.min(blockWidthOf(layout.team), ...ARENAS.map((arena) => chainsPerBuffer(layout, arena, room)));

/** The most chains that run side by side. Any more have to wait for another dispatch. */
export function chainsPerDispatch(layout: Layout, room: Room): number {
  const width = Math.max(1, widestBlock(layout, room));
  const blocksIn = (arena: Arena) =>
    buffersOf(arena, room) * Math.floor(chainsPerBuffer(layout, arena, room) / width);
  return width * Math.min(mostBlocks(layout, room), ...ARENAS.map(blocksIn));
}

/** Cuts the specs into blocks, and fills one shard after another with them. */
export function placeChains(specs: readonly RunSpec[], layouts: readonly Layout[], room: Room): Shard[] {
  const shards: Shard[] = [];
  let firstChain = 0;
  specs.forEach(({ chains }, spec) => {
    const layout = layouts[spec];
    const variant = variantOf(layout, room);
    const [name, widest, most] = [nameOf(variant), widestBlock(layout, room), mostBlocks(layout, room)];
    const needs = Object.fromEntries(ARENAS.map((arena) => [arena, bytesIn(layout, arena)]));
    for (let start = 0; start < chains;) {
      const width = Math.min(widest, chains - start);
      const overflows = ({ bytes }: Shard, arena: Arena) =>
        bytes[arena][bytes[arena].length - 1] + width * needs[arena] > room.binding;
      const hasRoom = (shard: Shard) =>
        (shard.variant === variant || nameOf(shard.variant) === name) &&
        shard.blocks.length < most &&
        ARENAS.every(
          (arena) => !overflows(shard, arena) || shard.bytes[arena].length < buffersOf(arena, room),
        );
      let shard = shards.findIndex(hasRoom);
      if (shard < 0)
        shard =
          shards.push({ variant, blocks: [], bytes: { cells: [0], pairs: [0], quads: [0], words: [0] } }) - 1;
      const { blocks, bytes } = shards[shard];
      if (overflows(shards[shard], 'words')) bytes.words.push(0);
      const [slot, bank] = [blocks.length * blockWidthOf(layout.team), bytes.words.length - 1];
      blocks.push({
        spec,
        start,
        firstChain,
        width,
        shard,
        slot,
        bank,
        starts: ARENAS.map((arena) => take(bytes[arena], width * needs[arena]) / ELEMENT_BYTES[arena]),
      });
      start += width;
      firstChain += width;
    }
  });
  return shards;
}

/** Takes bytes from the last of some buffers, and gives where they start. */
const take = (sizes: number[], bytes: number): number => (sizes[sizes.length - 1] += bytes) - bytes;

/** Where a block's strings start in its buffer of words. Its partners follow them. */
export const firstOperatorOf = ({ starts }: Block): number => starts[ARENAS.indexOf('words')];
