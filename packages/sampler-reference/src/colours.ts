import type { Loops } from './loops.js';
import { nextWords } from './random.js';

/**
 * Orients the loops that touch the ends of the string, and gives the colour of each end.
 *
 * A colour is a spin times its sublattice sign, as a bit. It is constant along a loop, two neighbours are
 * antiparallel where their colours agree, and an operator is diagonal if the loops above and below it agree.
 */
export function colourEnds({ ofEnd }: Loops, random: Uint32Array): Uint8Array {
  const coins = nextWords(random, Math.ceil(ofEnd.length / 32));
  return Uint8Array.from(ofEnd, (loop) => (coins[loop >>> 5] >>> (loop & 31)) & 1);
}
