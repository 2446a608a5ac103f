import { SECOND_MOMENT } from '../src/generated/columns';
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
  lowerFourth += lowerOfSquare(size * size);
  upperFourth += upperOfSquare(size * size);
}

export function addMomentColumns(): void {
  goToColumn(SECOND_MOMENT);
  addInteger(second);
  addInteger(3 * lowerOfSquare(second) - 2 * lowerFourth);
  addInteger(3 * upperOfSquare(second) - 2 * upperFourth);
}
