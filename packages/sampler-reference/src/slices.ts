import type { Descriptor } from '@magnon/engine';
import { below, nextBlock, nextWords } from './random.js';

/** Where a projector's string is cut for measuring. */
export interface Slices {
  /** For each slice, the number of operators between it and the front of the string. */
  readonly depths: readonly number[];
  /** `exponential` only: how far the odd slices lie into their steps, from 0 to 1. */
  readonly offset: number;
}

/** One slice at each end of every step of the window. */
export function powerSlices({ step, margin, window }: Descriptor['grid']): Slices {
  return { depths: Array.from({ length: window + 1 }, (_, slice) => (margin + slice) * step), offset: 0 };
}

/**
 * The same, and between each two another at one random offset, which samples integrals over time without bias. The
 * operators' times are sorted uniform numbers, of which only the count between each two slices matters.
 */
export function exponentialSlices(
  { margin, window }: Descriptor['grid'],
  order: number,
  random: Uint32Array,
): Slices {
  const steps = 2 * margin + window;
  const [offsetWord] = nextBlock(random);
  const counts = new Uint32Array(2 * steps);
  for (const word of nextWords(random, order).subarray(0, order)) {
    const intoStep = Math.imul(word, steps) >>> 0;
    counts[2 * below(word, steps) + Number(intoStep >= offsetWord)]++;
  }
  const depths = [0];
  for (const count of counts) depths.push(depths[depths.length - 1] + count);
  return { depths: depths.slice(2 * margin, 2 * (margin + window) + 1), offset: offsetWord / 2 ** 32 };
}
