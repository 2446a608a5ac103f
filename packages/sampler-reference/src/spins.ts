import { loopOf, type Loops } from './loops.js';
import { nextWords } from './random.js';

/**
 * The spins that loops carry, as bits. Each loop has a coin: its spin is that coin wherever it runs up in time, and
 * the opposite wherever it runs down.
 */
export const spinOf = (coins: Uint8Array, strand: number): number => coins[loopOf(strand)] ^ (strand & 1);

/** A coin for each loop. Those that touch the ends of the string get theirs now, and the others when they are met. */
export function tossCoins({ atEnd, closes }: Loops, random: Uint32Array): Uint8Array {
  const words = nextWords(random, Math.ceil(atEnd.length / 32));
  const coins = new Uint8Array(atEnd.length + closes.length);
  for (let end = 0; end < atEnd.length; end++) coins[end] = (words[end >>> 5] >>> (end & 31)) & 1;
  return coins;
}
