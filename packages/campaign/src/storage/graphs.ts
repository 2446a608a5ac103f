import { createHash } from 'node:crypto';
import { packGraph, remembered, unpackGraph, type Model, type PackedGraph } from '@magnon/lattice';

/** As JSON objects, the bonds of a large graph would take seconds to write for each run, checkpoint and hash. */
interface Packed {
  readonly digest: string;
  /** The parts of a `PackedGraph`: its heading as a line of JSON, and then its two arrays. */
  readonly bytes: Buffer;
}

/** A graph that is in memory is not unpacked again, so what the engines remember of it still serves. */
const inMemory = new Map<string, WeakRef<Model>>();

const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export const isGraph = (value: unknown): value is Model =>
  (value as Partial<Model> | null)?.cell?.graph === true;

const pack = remembered((model: Model): Packed => {
  const { heading, ends, values } = packGraph(model);
  const line = Buffer.from(`${JSON.stringify(heading)}\n`);
  const bytes = Buffer.concat([line, Buffer.from(ends.buffer), Buffer.from(values.buffer)]);
  const digest = digestOf(bytes);
  if (!inMemory.get(digest)?.deref()) inMemory.set(digest, new WeakRef(model));
  return { digest, bytes };
});

function unpack(bytes: Buffer): Model {
  const start = bytes.indexOf('\n') + 1;
  const heading = JSON.parse(bytes.toString('utf8', 0, start)) as PackedGraph['heading'];
  const { buffer } = new Uint8Array(bytes.subarray(start));
  const ends = new Uint32Array(buffer, 0, 2 * heading.bonds);
  return unpackGraph({ heading, ends, values: new Float64Array(buffer, ends.byteLength) });
}

/** JSON in which the model of a graph is `{ "graph": DIGEST }`. `onGraph` gets the block that this stands for. */
export function stringify(value: unknown, onGraph?: (packed: Packed) => void): string {
  return JSON.stringify(value, (_, inner: unknown) => {
    if (!isGraph(inner)) return inner;
    onGraph?.(pack(inner));
    return { graph: pack(inner).digest };
  });
}

/** Gives a function that reads such JSON with these blocks. */
export function parserWith(blocks: readonly Buffer[]): (text: string) => unknown {
  if (blocks.length === 0) return JSON.parse;
  const models = new Map(
    blocks.map((bytes) => {
      const digest = digestOf(bytes);
      const model = inMemory.get(digest)?.deref() ?? unpack(bytes);
      inMemory.set(digest, new WeakRef(model));
      return [digest, model];
    }),
  );
  return (text) => JSON.parse(text, (_, value) => models.get(value?.graph) ?? value);
}
