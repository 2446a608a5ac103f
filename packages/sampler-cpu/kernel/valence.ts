import {
  acceptance,
  acceptanceCount,
  logAmplitudes,
  pairCount,
  pairs,
  partners,
  random,
  sites,
  trialKeys,
} from './layout';
import { colourOf, setWord, wordAt } from './memory';
import { BATCH_WORDS, below, nextWords, WORDS } from './random';

/** Samples the trial state: N/2 Metropolis attempts at each end of the string to swap the partners of two sites. */
export function updateValenceBonds(): void {
  for (let done: u32 = 0; done < 2 * sites; done += BATCH_WORDS) {
    const count = min(sites * 2 - done, BATCH_WORDS);
    nextWords(random, WORDS, count);
    for (let word: u32 = 0; word < count; word += 2) {
      attempt(select<u32>(sites, 0, word & 2), wordAt(WORDS, word), wordAt(WORDS, word + 1));
    }
  }
}

function attempt(side: u32, pairWord: u32, acceptWord: u32): void {
  const pair = below(pairWord, pairCount);
  const one = side + wordAt(pairs, 2 * pair);
  const other = side + wordAt(pairs, 2 * pair + 1);
  if (colourOf(one) != colourOf(other)) return;
  const ofOne = wordAt(partners, one);
  const ofOther = wordAt(partners, other);
  const before = weight(one - side, ofOne - side) + weight(other - side, ofOther - side);
  const loss = before - weight(one - side, ofOther - side) - weight(other - side, ofOne - side);
  if (loss > 0 && (u32(loss) >= acceptanceCount || acceptWord >= wordAt(acceptance, loss))) return;
  setWord(partners, one, ofOther);
  setWord(partners, ofOther, one);
  setWord(partners, other, ofOne);
  setWord(partners, ofOne, other);
}

function weight(site: u32, partner: u32): i32 {
  return wordAt(logAmplitudes, wordAt(trialKeys, site) + wordAt(trialKeys, partner));
}

/** Reversing the string swaps its front and its origin. */
export function swapSides(): void {
  const count = sites;
  const table = partners;
  for (let site: u32 = 0; site < count; site++) {
    const atFront = wordAt(table, site);
    setWord(table, site, opposite(wordAt(table, count + site), count));
    setWord(table, count + site, opposite(atFront, count));
  }
}

function opposite(end: u32, count: u32): u32 {
  return select<u32>(end + count, end - count, end < count);
}
