import { GENERATOR_WORDS, type ChainState, type Snapshot } from '@magnon/engine';
import type { Buffers } from './buffers.js';
import type { Span } from './device.js';
import { DeviceError } from './errors.js';
import { CHAIN_BYTES } from './generated/kernel.js';
import { largest, type Layout } from './layout.js';
import type { Block } from './placement.js';

/** The first fields of the kernel's `State`, in words. */
const Field = {
  random: 0,
  measurementRandom: GENERATOR_WORDS,
  order: 2 * GENERATOR_WORDS,
  reversed: 2 * GENERATOR_WORDS + 1,
} as const;
const CHAIN_WORDS = CHAIN_BYTES / 4;
/** Snapshots are read in pieces of about this size, so that they take little device memory. */
const READ_BYTES = 2 ** 25;

/** A block's `State`s, and its operators and partners. */
function spansOf({ ofShards, layouts }: Buffers, { shard, spec, slot, bank, width, offsets }: Block): Span[] {
  const { operators, partners } = layouts[spec].lengths;
  const { states, words } = ofShards[shard];
  return [
    { buffer: states, offset: slot * CHAIN_BYTES, size: width * CHAIN_BYTES },
    { buffer: words[bank], offset: 4 * offsets.operators, size: 4 * width * (operators + partners) },
  ];
}

/** Puts each spec's chains on the device. Their loops are still to be found. */
export function writeStates(buffers: Buffers, snapshots: readonly Snapshot[]): void {
  const { queue } = buffers.device.raw;
  for (const block of buffers.shards.flatMap(({ blocks }) => blocks)) {
    const { width, start, spec, offsets } = block;
    const { sites } = buffers.layouts[spec];
    const states = snapshots[spec].slice(start, start + width);
    const fields = new Uint32Array(width * CHAIN_WORDS);
    states.forEach((state, seat) => {
      fields.set(state.random, seat * CHAIN_WORDS + Field.random);
      fields.set(state.measurementRandom, seat * CHAIN_WORDS + Field.measurementRandom);
      fields[seat * CHAIN_WORDS + Field.order] = state.operators.length;
    });
    const operators = interleave(states.map((state) => state.operators));
    const partners = interleave(states.map((state) => state.partners)).map((end) => end % sites);
    const [chains, words] = spansOf(buffers, block);
    queue.writeBuffer(chains.buffer, chains.offset, fields);
    // Deno's WebGPU panics on an empty write.
    if (operators.length > 0) queue.writeBuffer(words.buffer, 4 * offsets.operators, operators);
    if (partners.length > 0) queue.writeBuffer(words.buffer, 4 * offsets.partners, partners);
  }
}

function interleave(seats: readonly Uint32Array[]): Uint32Array {
  const words = new Uint32Array(seats.length * largest(seats.map(({ length }) => length)));
  seats.forEach((values, seat) => {
    for (let index = 0; index < values.length; index++) words[index * seats.length + seat] = values[index];
  });
  return words;
}

/** One chain, as it is once the work submitted so far has ended. */
export async function readState(buffers: Buffers, block: Block, seat: number): Promise<ChainState> {
  const [fields, words] = await Promise.all(
    spansOf(buffers, block).map((span) => buffers.device.read([span])),
  );
  return unpack(buffers.layouts[block.spec], block.width, seat, fields[0], words[0]);
}

/** The chains of each spec. */
export async function readStates(buffers: Buffers): Promise<Snapshot[]> {
  const snapshots = buffers.specs.map(({ chains }) => new Array<ChainState>(chains));
  for (const blocks of piecesOf(buffers)) {
    const spans = blocks.map((block) => spansOf(buffers, block));
    const [fields, words] = await Promise.all(
      [0, 1].map((part) => buffers.device.read(spans.map((ofBlock) => ofBlock[part]))),
    );
    blocks.forEach(({ spec, start, width }, index) => {
      for (let seat = 0; seat < width; seat++)
        snapshots[spec][start + seat] = unpack(
          buffers.layouts[spec],
          width,
          seat,
          fields[index],
          words[index],
        );
    });
  }
  return snapshots;
}

function* piecesOf(buffers: Buffers): Generator<Block[]> {
  for (const { blocks } of buffers.shards) {
    let [first, bytes] = [0, 0];
    for (const [index, block] of blocks.entries()) {
      bytes += spansOf(buffers, block)[1].size;
      if (bytes < READ_BYTES && index + 1 < blocks.length) continue;
      yield blocks.slice(first, index + 1);
      [first, bytes] = [index + 1, 0];
    }
  }
}

function unpack(
  layout: Layout,
  width: number,
  seat: number,
  all: Uint32Array,
  words: Uint32Array,
): ChainState {
  const { capacity, sites, bondBits, lengths, trace } = layout;
  const fields = all.subarray(seat * CHAIN_WORDS, (seat + 1) * CHAIN_WORDS);
  const [order, reversed] = [fields[Field.order], fields[Field.reversed]];
  if (order > capacity)
    throw new DeviceError('The GPU gives wrong numbers: a string is longer than its room.');
  const bondMask = bondBits === 0 ? ~0 : 2 ** bondBits - 1;
  const operators = new Uint32Array(order);
  for (let index = 0; index < order; index++)
    operators[index] = words[(reversed ? capacity - 1 - index : index) * width + seat] & bondMask;
  const partners = new Uint32Array(lengths.partners).map((_, end) => {
    const stored = (end + reversed * sites) % (2 * sites);
    return (end < sites === trace ? sites : 0) + words[(capacity + stored) * width + seat];
  });
  const generator = (start: number) => fields.slice(start, start + GENERATOR_WORDS);
  return {
    random: generator(Field.random),
    measurementRandom: generator(Field.measurementRandom),
    operators,
    partners,
  };
}
