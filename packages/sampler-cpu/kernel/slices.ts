import { depths, isPower, margin, measurementRandom, step, windowSteps } from './layout';
import { setWord, wordAt } from './memory';
import { BATCH_WORDS, nextWord, nextWords, WORDS } from './random';

/** How far the odd slices of the exponential form lie into their steps, from 0 to 1. */
export let offset: f64 = 0;

export function slicesPerStep(): u32 {
  return isPower ? 1 : 2;
}

export function sliceCount(): u32 {
  return slicesPerStep() * windowSteps + 1;
}

/** The number of operators between a slice and the front of the string. */
export function depthOf(slice: u32): u32 {
  return isPower ? (margin + slice) * step : wordAt(depths, 2 * margin + slice);
}

/** Gives the operators uniform times, and counts how many lie before each slice. */
export function drawTimes(order: u32): void {
  const steps = 2 * margin + windowSteps;
  const counts = depths + 4;
  const offsetWord = nextWord(measurementRandom);
  offset = f64(offsetWord) / 4294967296;
  memory.fill(counts, 0, steps << 3);
  for (let done: u32 = 0; done < order; done += BATCH_WORDS) {
    const count = min(order - done, BATCH_WORDS);
    nextWords(measurementRandom, WORDS, count);
    for (let word: u32 = 0; word < count; word++) {
      const time = u64(wordAt(WORDS, word)) * steps;
      const part = 2 * u32(time >> 32) + u32(u32(time) >= offsetWord);
      setWord(counts, part, wordAt(counts, part) + 1);
    }
  }
  let depth: u32 = 0;
  for (let part: u32 = 0; part < 2 * steps; part++) setWord(counts, part, (depth += wordAt(counts, part)));
}
