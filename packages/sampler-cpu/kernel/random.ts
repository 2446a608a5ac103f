/** Random words are made in batches that stay in the first-level cache. */
export const BATCH_WORDS: u32 = 1024;
export const WORDS: usize = memory.data(4 * BATCH_WORDS, 64);

function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** Writes at least `count` words of four-lane xoshiro128++ (Blackman and Vigna) to `target`, in whole blocks. */
export function nextWords(state: usize, target: usize, count: u32): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  for (const end = target + (count << 2); target < end; target += 16) {
    v128.store(target, i32x4.add(inline.always(rotateLeft(i32x4.add(s0, s3), 7)), s0));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = inline.always(rotateLeft(s3, 11));
  }
  v128.store(state, s0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
}

/** The first word of the next block. */
export function nextWord(state: usize): u32 {
  nextWords(state, WORDS, 1);
  return load<u32>(WORDS);
}

/** An integer below `bound`: the high half of the 64-bit product. */
export function below(word: u32, bound: u32): u32 {
  return u32((u64(word) * u64(bound)) >> 32);
}

export function belowEach(words: v128, bounds: v128): v128 {
  const low = i64x2.extmul_low_i32x4_u(words, bounds);
  return i32x4.shuffle(low, i64x2.extmul_high_i32x4_u(words, bounds), 1, 3, 5, 7);
}
