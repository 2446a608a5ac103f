import { sha256, sha512 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { lengthOf, type RunSpec } from './task.js';

/** The words of one generator: xoshiro128++ has four, and four lanes of it run side by side. */
export const GENERATOR_WORDS = 16;

/**
 * A hash of all that determines a spec's chains: the seed, the label and the ensemble. The lattice's name, the range
 * of chains and the choice of measurements do not enter.
 */
export function ensembleKey({ task, seed, label = '' }: RunSpec): string {
  const { cell, size, boundary } = task.model;
  const bonds = cell.bonds.map(({ from, to, offset, coupling }) => [from, to, offset, coupling]);
  const identity = [seed, label, task.kind, lengthOf(task), size, boundary, cell.sites.length, bonds];
  return bytesToHex(sha256(JSON.stringify(identity)));
}

/** The starting state of one of a chain's two generators. */
export function seedGenerator(key: string, chain: number, purpose: 'update' | 'measurement'): Uint32Array {
  const bytes = new DataView(sha512(`${key}/${chain}/${purpose}`).buffer);
  return Uint32Array.from({ length: GENERATOR_WORDS }, (_, word) => bytes.getUint32(4 * word, true));
}
