import { BOND } from './bonds.js';

/** The words of 64 records: see `kernel/patterns.ts`. */
const BLOCK_WORDS = 256;
/** A byte names a block's pattern. */
const MOST_PATTERNS = 256;

/**
 * The table of bonds of a periodic lattice repeats itself, apart from shifts of the sites and of the bonds' numbers.
 * This splits it into blocks, each of which is one of a few patterns plus a shift. It gives nothing if there are too
 * many patterns, as on an irregular graph.
 */
export function findPatterns(records: Uint32Array) {
  const shifts = new Uint32Array(4 * Math.ceil(records.length / BLOCK_WORDS));
  const patterns = new Uint32Array(BLOCK_WORDS * MOST_PATTERNS);
  const pattern = new Uint32Array(BLOCK_WORDS);
  const halves = new Uint16Array(pattern.buffer);
  const indexOf = new Map<string, number>();
  for (let block = 0; 4 * block < shifts.length; block++) {
    const words = records.subarray(BLOCK_WORDS * block, BLOCK_WORDS * (block + 1));
    const shift = [words[0], words[0], 8 * words[0], words[3] - (words[3] % BOND)];
    for (let at = 0; at < words.length; at++) pattern[at] = words[at] - shift[at % 4];
    const key = Reflect.apply(String.fromCharCode, undefined, halves) as string;
    const index = indexOf.get(key) ?? indexOf.size;
    if (index === MOST_PATTERNS) return undefined;
    if (index === indexOf.size) {
      indexOf.set(key, index);
      // The index rides in the shift's free byte, so the pattern takes it off again.
      patterns.set(
        pattern.map((word, at) => (at % 4 === 3 ? word - index : word)),
        BLOCK_WORDS * index,
      );
    }
    shifts.set([shift[0], shift[1], shift[2], shift[3] + index], 4 * block);
  }
  return { shifts, patterns: patterns.slice(0, BLOCK_WORDS * indexOf.size) };
}
