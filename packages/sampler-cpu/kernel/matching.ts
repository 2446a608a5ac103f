import { firstHalves, partners, random, spinCount } from './layout';
import { colourOf, setWord, wordAt } from './memory';
import { BATCH_WORDS, below, nextWords, WORDS } from './random';

const SPINS_PER_BATCH = BATCH_WORDS / 4;
/** For each colour, the ends of this site so far that have it. */
const ALIKE: usize = memory.data(4 * 32, 4);

/** Shuffles the partners of each site's spins 1/2 among those of equal value, as the reference engine explains. */
export function redrawMatching(): void {
  for (let done: u32 = 0; done < spinCount; done += SPINS_PER_BATCH) {
    const count = min(spinCount - done, SPINS_PER_BATCH);
    nextWords(random, WORDS, 4 * count);
    for (let spin: u32 = 0; spin < count; spin++)
      shuffle(wordAt(firstHalves, done + spin), wordAt(firstHalves, done + spin + 1), WORDS + 16 * spin);
  }
}

function shuffle(first: u32, last: u32, words: usize): void {
  const matching = partners;
  let ones: u32 = 0;
  for (let end = first; end < last; end++) {
    const colour = colourOf(end) & 1;
    const before = select<u32>(ones, end - first - ones, colour);
    ones += colour;
    setWord(ALIKE, 2 * before + colour, end);
    const lane = (end - first) & 3;
    const word = wordAt(words, lane);
    setWord(words, lane, word * (before + 1));
    const other = wordAt(ALIKE, 2 * below(word, before + 1) + colour);
    const ofEnd = wordAt(matching, end);
    const ofOther = wordAt(matching, other);
    setWord(matching, end, ofOther);
    setWord(matching, ofOther, end);
    setWord(matching, other, ofEnd);
    setWord(matching, ofEnd, other);
  }
}
