import { bonds, oneString, otherString } from './layout';
import { RECORD_BYTES, RECORD_SHIFT, setWord, wordAt } from './memory';
import { numberOf } from './twins';

/** The first record of the string. A sweep reads one of the two regions and writes the other. */
export let origin: usize = 0;
/** The end of its records. */
export let front: usize = 0;

export function order(): u32 {
  return u32(front - origin) >> RECORD_SHIFT;
}

/** Starts an empty string in the other region. */
export function startString(): void {
  origin = front = origin == oneString ? otherString : oneString;
}

export function extendString(end: usize): void {
  front = end;
}

/** Builds the string from the bond numbers that the host has left in `otherString`. */
export function readString(count: u32): void {
  origin = oneString;
  front = origin + RECORD_BYTES * count;
  for (let index: u32 = 0; index < count; index++)
    v128.store(origin + RECORD_BYTES * index, v128.load(bonds + RECORD_BYTES * wordAt(otherString, index)));
}

/** Leaves the bond numbers in `otherString`. If the records are there too, each is read before it is overwritten. */
export function writeString(): u32 {
  const count = order();
  for (let index: u32 = 0; index < count; index++)
    setWord(otherString, index, numberOf(origin + RECORD_BYTES * index));
  return count;
}
