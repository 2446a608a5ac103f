import { createHash } from 'node:crypto';
import { graphCell, remembered, type Model, type UnitCell } from '@magnon/lattice';

/** As JSON objects, the bonds of a large graph would take seconds to write for each run, checkpoint and hash. */
interface Packed {
  readonly digest: string;
  /** A line of JSON, and then the bonds: their sites as 32-bit words, their couplings, and any deltas. */
  readonly bytes: Buffer;
}

interface Heading extends Pick<UnitCell, 'name' | 'labels' | 'spins'> {
  readonly sites: number;
  readonly bonds: number;
}

/** A graph that is in memory is not unpacked again, so what the engines remember of it still serves. */
const inMemory = new Map<string, WeakRef<Model>>();

const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export const isGraph = (value: unknown): value is Model =>
  (value as Partial<Model> | null)?.cell?.graph === true;

const pack = remembered((model: Model): Packed => {
  const { name, labels, spins, sites, bonds } = model.cell;
  const heading: Heading = { name, labels, spins, sites: sites.length, bonds: bonds.length };
  const ends = new Uint32Array(2 * bonds.length);
  const hasDelta = bonds.some(({ delta = 1 }) => delta !== 1);
  const values = new Float64Array((hasDelta ? 2 : 1) * bonds.length);
  bonds.forEach(({ from, to, coupling, delta = 1 }, at) => {
    [ends[2 * at], ends[2 * at + 1], values[at]] = [from, to, coupling];
    if (hasDelta) values[bonds.length + at] = delta;
  });
  const bytes = Buffer.concat([`${JSON.stringify(heading)}\n`, ends, values].map(bytesOf));
  const digest = digestOf(bytes);
  if (!inMemory.get(digest)?.deref()) inMemory.set(digest, new WeakRef(model));
  return { digest, bytes };
});

const bytesOf = (part: string | Uint32Array | Float64Array): Buffer =>
  typeof part === 'string' ? Buffer.from(part) : Buffer.from(part.buffer);

function unpack(bytes: Buffer): Model {
  const start = bytes.indexOf('\n') + 1;
  const {
    name,
    labels,
    spins,
    sites,
    bonds: count,
  } = JSON.parse(bytes.toString('utf8', 0, start)) as Heading;
  const { buffer } = new Uint8Array(bytes.subarray(start));
  const [ends, values] = [new Uint32Array(buffer, 0, 2 * count), new Float64Array(buffer, 8 * count)];
  const bonds = Array.from({ length: count }, (_, at) => {
    const delta = values.at(count + at);
    return {
      from: ends[2 * at],
      to: ends[2 * at + 1],
      coupling: values[at],
      delta: delta === 1 ? undefined : delta,
    };
  });
  const cell = { ...graphCell(name, labels ?? sites, bonds), ...(spins && { spins }) };
  return { cell, size: [1], boundary: ['open'] };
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
