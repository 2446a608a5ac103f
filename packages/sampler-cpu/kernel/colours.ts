import { coins, random, sites, strandOfEnd } from './layout';
import { setColour, wordAt } from './memory';
import { nextWords } from './random';

// Where loops alternate, a colour is a spin times its sublattice sign, and is constant along a loop. Elsewhere it says
// whether the spin points out of the string: it is the spin at the front, and its opposite at the origin. The two ends
// of a path then have opposite colours.

/** Orients the loops that touch the ends of the string: the smallest end of each takes its own coin. */
export function colourEnds(): void {
  const ends = sites * 2;
  const bits = coins;
  const strands = strandOfEnd;
  nextWords(random, bits, (ends + 31) >> 5);
  for (let end: u32 = 0; end < ends; end++) {
    const strand = wordAt(strands, end);
    setColour(end, ((wordAt(bits, strand >> 6) >> (strand >> 1)) ^ strand) & 1);
  }
}
