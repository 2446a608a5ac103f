import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { DamagedFileError, StorageError } from './errors.js';
import { parserWith, stringify } from './graphs.js';

/** What a stored file holds. docs/formats.md describes each kind. */
export type Kind = 'plan' | 'pilots' | 'chains' | 'bins' | 'origin';

export interface Contents {
  readonly values: unknown[];
  readonly words: Uint32Array[];
}

const VERSION = 1;
const SIGNATURE_BYTES = 24;
const PREFIX_BYTES = 5;
const CHECKSUM_BYTES = 32;
/** No more is hashed at once, so that a device can be fed while a file is written. */
const STEP_BYTES = 2 ** 22;
const Tag = { json: 0x4a, words: 0x57, graph: 0x47 } as const;

const signatureOf = (kind: Kind): string => `${`magnon ${kind} ${VERSION}`.padEnd(SIGNATURE_BYTES - 1)}\n`;

/**
 * A signature line, then blocks of JSON, of graphs and of 32-bit words, then the SHA-256 hash of all that. Blocks are made one
 * at a time, so a file may be larger than any one buffer or string. A block of words may come in parts.
 */
export function* encode(
  kind: Kind,
  values: Iterable<unknown>,
  words: Iterable<Uint32Array | readonly Uint32Array[]> = [],
): Generator<Uint8Array> {
  const hash = createHash('sha256');
  const hashed = (bytes: Uint8Array) => (hash.update(bytes), bytes);
  function* block(tag: number, ...parts: Uint8Array[]) {
    const prefix = Buffer.alloc(PREFIX_BYTES, tag);
    prefix.writeUInt32LE(
      parts.reduce((sum, { length }) => sum + length, 0),
      1,
    );
    for (const part of [prefix, ...parts])
      for (let at = 0; at < part.length; at += STEP_BYTES) yield hashed(part.subarray(at, at + STEP_BYTES));
  }
  yield hashed(Buffer.from(signatureOf(kind)));
  const graphs = new Map<string, Uint8Array>();
  for (const value of values)
    yield* block(Tag.json, Buffer.from(stringify(value, ({ digest, bytes }) => graphs.set(digest, bytes))));
  for (const bytes of graphs.values()) yield* block(Tag.graph, bytes);
  for (const parts of words)
    yield* block(
      Tag.words,
      ...[parts].flat().map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)),
    );
  yield hash.digest();
}

/** Reads and checks a whole file. Without `keepWords` the blocks of words are checked and then dropped. */
export function decode(path: string, kind: Kind, keepWords = true): Contents {
  const file = openSync(path, 'r');
  try {
    const hash = createHash('sha256');
    let left = fstatSync(file).size;
    const take = (length: number) => {
      if (length > left) throw new DamagedFileError(path, 'it ends too early');
      const bytes = Buffer.allocUnsafeSlow(length);
      for (let at = 0, count; at < length; at += count) {
        count = readSync(file, bytes, at, Math.min(length - at, 2 ** 30), null);
        if (count === 0) throw new DamagedFileError(path, 'it ends too early');
        if (left > CHECKSUM_BYTES) hash.update(bytes.subarray(at, at + count));
      }
      left -= length;
      return bytes;
    };
    const signature = take(SIGNATURE_BYTES).toString();
    const texts: Buffer[] = [];
    const graphs: Buffer[] = [];
    const words: Uint32Array[] = [];
    while (left > CHECKSUM_BYTES) {
      const prefix = take(PREFIX_BYTES);
      const bytes = take(prefix.readUInt32LE(1));
      if (prefix[0] === Tag.json) texts.push(bytes);
      else if (prefix[0] === Tag.graph) graphs.push(bytes);
      else if (prefix[0] !== Tag.words) throw new DamagedFileError(path, 'it has a block of no known type');
      else if (keepWords) words.push(new Uint32Array(bytes.buffer, 0, Math.floor(bytes.length / 4)));
    }
    if (!take(CHECKSUM_BYTES).equals(hash.digest()))
      throw new DamagedFileError(path, 'its checksum does not match');
    if (signature !== signatureOf(kind)) {
      throw new StorageError(
        `${path} has the format "${signature.trim()}", but this version of magnon reads "${signatureOf(kind).trim()}".`,
      );
    }
    const parse = parserWith(graphs);
    return { values: texts.map((text) => parse(text.toString())), words };
  } finally {
    closeSync(file);
  }
}
