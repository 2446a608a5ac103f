import { rotateLeft } from './random.js';

/** What a stream of keyed words is for. */
export const Purpose = {
  counts: 0,
  darts: 1,
  idlePositions: 2,
  idleBonds: 3,
  colours: 4,
  coins: 5,
  fields: 6,
} as const;

/** The word at any index of one stream. */
export type Stream = (index: number) => number;

const ROUNDS = 20;
const PARITY = 0x1bd11bda;
const ROTATIONS = [10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20];

/** Threefry-4×32 with 20 rounds (Salmon, Moraes, Dror and Shaw, 2011): four words for each key and counter. */
export function threefry(key: readonly number[], counter: readonly number[]): number[] {
  const keys = [...key, key.reduce((parity, word) => parity ^ word, PARITY)];
  let [a, b, c, d] = counter.map((word, index) => (word + keys[index]) | 0);
  for (let round = 0; round < ROUNDS; round++) {
    [a, c] = [(a + b) | 0, (c + d) | 0];
    [d, b] = [
      rotateLeft(b, ROTATIONS[(2 * round) % 16]) ^ a,
      rotateLeft(d, ROTATIONS[(2 * round + 1) % 16]) ^ c,
    ];
    if (round % 4 < 3) continue;
    const turn = (round + 1) / 4;
    [a, b, c, d] = [a, b, c, d + turn].map((word, index) => (word + keys[(turn + index) % 5]) | 0);
  }
  return [a, b, c, d].map((word) => word >>> 0);
}

/** Words that depend only on what they are for, so that an engine may draw them in any order. */
export function keyedStream(key: readonly number[], purpose: number, level = 0, round = 0): Stream {
  const blocks: number[][] = [];
  return (index) => (blocks[index >>> 2] ??= threefry(key, [index >>> 2, purpose, level, round]))[index & 3];
}

export const bitOf = (stream: Stream, index: number): number => (stream(index >>> 5) >>> (index & 31)) & 1;
