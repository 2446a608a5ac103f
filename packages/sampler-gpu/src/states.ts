import { GENERATOR_WORDS, wallSeconds, type ChainState, type Snapshot } from '@magnon/engine';
import type { Buffers } from './buffers.js';
import { awaitedLater, type Span } from './device.js';
import { DeviceError } from './errors.js';
import { CHAIN_BYTES } from './generated/kernel.js';
import { largest, type Layout } from './layout.js';
import { firstOperatorOf, type Block } from './placement.js';

/** The first fields of the kernel's `State`, in words. */
export const Field = {
  random: 0,
  measurementRandom: GENERATOR_WORDS,
  order: 2 * GENERATOR_WORDS,
  reversed: 2 * GENERATOR_WORDS + 1,
} as const;
export const CHAIN_WORDS = CHAIN_BYTES / 4;
/** Snapshots are read in pieces of about this size, so that they take little device memory. */
const READ_BYTES = 2 ** 25;
/** While the device goes on, the host turns to it this often. */
const STEP_SECONDS = 0.005;

/** Puts each spec's chains on the device. Their loops are still to be found. */
export function writeStates(buffers: Buffers, snapshots: readonly Snapshot[]): void {
  const { queue } = buffers.device.raw;
  buffers.shards.forEach(({ blocks }, shard) => {
    const { states, words } = buffers.ofShards[shard];
    const fields = new Uint32Array(states.size / 4);
    for (const block of blocks) {
      const { width, start, spec, slot, bank } = block;
      const { sites, capacity } = buffers.layouts[spec];
      const chains = snapshots[spec].slice(start, start + width);
      chains.forEach((state, seat) => {
        const first = (slot + seat) * CHAIN_WORDS;
        fields.set(state.random, first + Field.random);
        fields.set(state.measurementRandom, first + Field.measurementRandom);
        fields[first + Field.order] = state.operators.length;
      });
      // New thermal chains have neither, and Deno's WebGPU panics on an empty write.
      const first = 4 * firstOperatorOf(block);
      if (chains.some(({ operators }) => operators.length > 0))
        queue.writeBuffer(words[bank], first, interleave(chains.map(({ operators }) => operators)));
      if (chains[0].partners.length === 0) continue;
      const partners = interleave(chains.map((state) => state.partners)).map((end) => end % sites);
      queue.writeBuffer(words[bank], first + 4 * width * capacity, partners);
    }
    queue.writeBuffer(states, 0, fields);
  });
}

function interleave(seats: readonly Uint32Array[]): Uint32Array {
  if (seats.length === 1) return seats[0];
  const words = new Uint32Array(seats.length * largest(seats.map(({ length }) => length)));
  seats.forEach((values, seat) => {
    for (let index = 0; index < values.length; index++) words[index * seats.length + seat] = values[index];
  });
  return words;
}

/** Copies a block on the device, as it is once the work submitted so far has ended. The next copy replaces it. */
export function setAside(buffers: Buffers, block: Block): Span[] {
  const { raw } = buffers.device;
  const encoder = raw.createCommandEncoder();
  const copies = buffers.spansOf(block).map(({ buffer, offset, size }, part) => {
    encoder.copyBufferToBuffer(buffer, offset, buffers.aside[part], 0, size);
    return { buffer: buffers.aside[part], offset: 0, size };
  });
  raw.queue.submit([encoder.finish()]);
  return copies;
}

/** Each part has a staging buffer of its own, since the strings alone may fill the largest. */
async function inspectParts<Value>(
  { device }: Buffers,
  spans: readonly (readonly Span[])[],
  use: (fields: Uint32Array[], words: Uint32Array[]) => Value | Promise<Value>,
  turn?: Promise<unknown>,
): Promise<Value> {
  const [fields, words] = [0, 1].map((part) => spans.map((ofBlock) => ofBlock[part]));
  const read = awaitedLater(device.read(fields));
  return device.inspect(words, async (parts) => use(await read, parts), turn);
}

/** One chain of a block or of its copy, as it is once the work submitted so far has ended. */
export const readState = (
  buffers: Buffers,
  { spec, width }: Block,
  seat: number,
  spans: readonly Span[],
): Promise<ChainState> =>
  inspectParts(buffers, [spans], ([fields], [words]) =>
    unpack(buffers.layouts[spec], width, seat, fields, words),
  );

interface Reading {
  /** Whether a chain is needed only during `use`. All then share one array, since fresh memory is slow. */
  readonly isBrief?: boolean;
  /** With this, all pieces leave the device at once, and it may go on. They are taken in until the signal comes. */
  readonly behind?: AbortSignal;
}

/** What `use` makes of each spec's chains. One piece travels while the one before is unpacked. */
export async function readStates<Value>(
  buffers: Buffers,
  use: (state: ChainState) => Value,
  { isBrief, behind }: Reading = {},
): Promise<Value[][]> {
  const { specs, layouts } = buffers;
  const values = specs.map(({ chains }) => new Array<Value>(chains));
  const shared = isBrief ? new Uint32Array(largest(layouts.map(({ capacity }) => capacity))) : undefined;
  let resumed = wallSeconds();
  /** Lets the host feed the device. */
  async function pause() {
    if (!behind || wallSeconds() - resumed < STEP_SECONDS) return;
    await new Promise((wake) => (globalThis.setImmediate ?? setTimeout)(wake));
    behind.throwIfAborted();
    resumed = wallSeconds();
  }
  let earlier: Promise<unknown> = Promise.resolve();
  for (const blocks of piecesOf(buffers)) {
    const takeIn = async (fields: Uint32Array[], words: Uint32Array[]) => {
      for (const [at, { spec, start, width }] of blocks.entries()) {
        for (let seat = 0; seat < width; seat++) {
          await pause();
          const state = unpack(layouts[spec], width, seat, fields[at], words[at], shared);
          await pause();
          values[spec][start + seat] = use(state);
        }
      }
      await pause();
    };
    const [waited, spans] = [earlier, blocks.map((block) => buffers.spansOf(block))];
    earlier = awaitedLater(inspectParts(buffers, spans, takeIn, waited));
    if (!behind) await waited;
  }
  await earlier;
  return values;
}

/** The bits of an operator's word that hold its bond. */
export const bondMaskOf = ({ bondBits }: Layout): number => (bondBits === 0 ? ~0 : 2 ** bondBits - 1);

function* piecesOf(buffers: Buffers): Generator<Block[]> {
  for (const { blocks } of buffers.shards) {
    let [first, bytes] = [0, 0];
    for (const [index, block] of blocks.entries()) {
      bytes += buffers.spansOf(block)[1].size;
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
  room?: Uint32Array,
): ChainState {
  const { capacity, sites, lengths, trace } = layout;
  const fields = all.subarray(seat * CHAIN_WORDS, (seat + 1) * CHAIN_WORDS);
  const [order, reversed] = [fields[Field.order], fields[Field.reversed]];
  if (order > capacity)
    throw new DeviceError('The GPU gives wrong numbers: a string is longer than its room.');
  const bondMask = bondMaskOf(layout);
  const operators = room?.subarray(0, order) ?? new Uint32Array(order);
  const stride = reversed ? -width : width;
  for (let index = 0, at = (reversed ? capacity - 1 : 0) * width + seat; index < order; index++, at += stride)
    operators[index] = words[at] & bondMask;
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
