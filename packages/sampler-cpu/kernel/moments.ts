import { addInteger, goToColumn } from './sums';

/** Σ s² over the loops closed so far, which pass τ = 0 at s spins each, and the two parts of Σ s⁴. */
let second: u64 = 0;
let lowerFourth: u64 = 0;
let upperFourth: u64 = 0;

export function resetMoments(): void {
  second = lowerFourth = upperFourth = 0;
}

/** The lowest 32 bits of a square, and all its others. The value has at most 44 bits. */
function lowerOfSquare(value: u64): u64 {
  return u32(value * value);
}

function upperOfSquare(value: u64): u64 {
  const low = u64(u32(value));
  return ((low * low) >> 32) + (value >> 32) * (value + low);
}

export function addLoopSize(size: u64): void {
  second += size * size;
  inline.always(addFourthPower(size));
}

export function addFourthPower(size: u64): void {
  lowerFourth += lowerOfSquare(size * size);
  upperFourth += upperOfSquare(size * size);
}

/** Counts the fourth powers so far this many times. */
export function repeatFourthPowers(times: u64): void {
  lowerFourth *= times;
  upperFourth *= times;
}

export function addMomentColumns(first: u32): void {
  addColumns(first, second, lowerOfSquare(second), upperOfSquare(second));
}

/** The columns of `count` reconnections, whose Σ s² are listed at `list`. */
export function addListedMoments(first: u32, list: usize, count: u32): void {
  let sum: u64 = 0;
  let lower: u64 = 0;
  let upper: u64 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const one = load<u64>(list + (at << 3));
    sum += one;
    lower += lowerOfSquare(one);
    upper += upperOfSquare(one);
  }
  addColumns(first, sum, lower, upper);
}

function addColumns(first: u32, sum: u64, lower: u64, upper: u64): void {
  goToColumn(first);
  addInteger(sum);
  addInteger(3 * lower - 2 * lowerFourth);
  addInteger(3 * upper - 2 * upperFourth);
}
