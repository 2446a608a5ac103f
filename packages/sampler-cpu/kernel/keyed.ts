import { rotateLeft } from './random';

// What a stream of keyed words is for.
export const COUNTS = 0;
export const DARTS = 1;
export const IDLE_POSITIONS = 2;
export const IDLE_BONDS = 3;
export const COLOURS = 4;
export const COINS = 5;
export const FIELDS = 6;

const PARITY = 0x1bd11bda;
/** Threefry adds words of its key six times: the key's four words and their parity, repeated, hold them all. */
const KEY_WORDS = 9;
const KEYS: usize = memory.data(4 * KEY_WORDS, 16);

/** Takes the key of a sweep from the four words at this address. */
export function setKey(words: usize): void {
  const parity = PARITY ^ load<u32>(words) ^ load<u32>(words, 4) ^ load<u32>(words, 8) ^ load<u32>(words, 12);
  v128.store(KEYS, v128.load(words));
  store<u32>(KEYS, parity, 16);
  v128.store(KEYS, v128.load(words), 20);
}

function keyAt(index: u32): v128 {
  return v128.load32_splat(KEYS + (index << 2));
}

function mixed(word: v128, bits: i32, sum: v128): v128 {
  return v128.xor(inline.always(rotateLeft(word, bits)), sum);
}

/**
 * Writes at least `count` words of a stream, from word `first`, which is a multiple of 16. This is Threefry-4×32 with
 * 20 rounds, on four counters at once.
 */
export function fillKeyed(target: usize, first: u32, count: u32, purpose: u32, level: u32, round: u32): void {
  for (let done: u32 = 0; done < count; done += 16, target += 64) {
    let a = i32x4.add(i32x4.add(i32x4.splat((first + done) >> 2), i32x4(0, 1, 2, 3)), keyAt(0));
    let b = i32x4.add(i32x4.splat(purpose), keyAt(1));
    let c = i32x4.add(i32x4.splat(level), keyAt(2));
    let d = i32x4.add(i32x4.splat(round), keyAt(3));
    for (let turn: u32 = 1; turn <= 5; turn++) {
      if (turn & 1) {
        b = inline.always(mixed(b, 10, (a = i32x4.add(a, b))));
        d = inline.always(mixed(d, 26, (c = i32x4.add(c, d))));
        d = inline.always(mixed(d, 11, (a = i32x4.add(a, d))));
        b = inline.always(mixed(b, 21, (c = i32x4.add(c, b))));
        b = inline.always(mixed(b, 13, (a = i32x4.add(a, b))));
        d = inline.always(mixed(d, 27, (c = i32x4.add(c, d))));
        d = inline.always(mixed(d, 23, (a = i32x4.add(a, d))));
        b = inline.always(mixed(b, 5, (c = i32x4.add(c, b))));
      } else {
        b = inline.always(mixed(b, 6, (a = i32x4.add(a, b))));
        d = inline.always(mixed(d, 20, (c = i32x4.add(c, d))));
        d = inline.always(mixed(d, 17, (a = i32x4.add(a, d))));
        b = inline.always(mixed(b, 11, (c = i32x4.add(c, b))));
        b = inline.always(mixed(b, 25, (a = i32x4.add(a, b))));
        d = inline.always(mixed(d, 10, (c = i32x4.add(c, d))));
        d = inline.always(mixed(d, 18, (a = i32x4.add(a, d))));
        b = inline.always(mixed(b, 20, (c = i32x4.add(c, b))));
      }
      a = i32x4.add(a, keyAt(turn));
      b = i32x4.add(b, keyAt(turn + 1));
      c = i32x4.add(c, keyAt(turn + 2));
      d = i32x4.add(i32x4.add(d, keyAt(turn + 3)), i32x4.splat(turn));
    }
    inline.always(storeByCounter(target, a, b, c, d));
  }
}

function storeByCounter(target: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowFront = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowBack = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const highFront = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const highBack = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(target, i64x2.shuffle(lowFront, lowBack, 0, 2));
  v128.store(target, i64x2.shuffle(lowFront, lowBack, 1, 3), 16);
  v128.store(target, i64x2.shuffle(highFront, highBack, 0, 2), 32);
  v128.store(target, i64x2.shuffle(highFront, highBack, 1, 3), 48);
}
