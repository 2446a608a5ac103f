import { coins, loopOfEnd, random, sites } from './layout';
import { setColour, wordAt } from './memory';
import { nextWords } from './random';

/** Orients the loops that touch the ends of the string: each takes the coin of its smallest end. */
export function colourEnds(): void {
  const ends = sites * 2;
  const bits = coins;
  const loops = loopOfEnd;
  nextWords(random, bits, (ends + 31) >> 5);
  for (let end: u32 = 0; end < ends; end++) {
    const loop = wordAt(loops, end);
    setColour(end, (wordAt(bits, loop >> 5) >> loop) & 1);
  }
}
