// Fixed addresses save the hottest loops a register each. `src/layout.ts` has the same ones.
/** A byte for each end of the string. */
export const COLOURS: usize = 65536;
/** Eight bytes for each end: see `loops.ts`. */
export const PATHS: usize = COLOURS + (1 << 24);

/**
 * An operator is a record of four words, so that passes over the string read memory in order: its two sites, its
 * `join` (see `loops.ts`), and its bond's number above a byte that indexes `CROSSINGS`. The table of bonds holds the
 * same records, which makes a candidate look like an old operator.
 */
export const RECORD_SHIFT = 4;
export const RECORD_BYTES: u32 = 1 << RECORD_SHIFT;
/** The different boundary crossings, each x + 2¹⁶ y. */
export const CROSSINGS: usize = COLOURS - 1024;

export function firstSite(record: usize): u32 {
  return load<u32>(record);
}

export function secondSite(record: usize): u32 {
  return load<u32>(record, 4);
}

export function joinOf(record: usize): u32 {
  return load<u32>(record, 8);
}

export function setJoin(record: usize, join: u32): void {
  store<u32>(record, join, 8);
}

export function crossingOf(record: usize): i32 {
  return load<i32>(u32(load<u8>(record, 12)) << 2, CROSSINGS);
}

export function bondOf(record: usize): u32 {
  return load<u32>(record, 12) >> 8;
}

export function colourOf(end: u32): u32 {
  return load<u8>(end, COLOURS);
}

export function setColour(end: u32, colour: u32): void {
  store<u8>(end, colour, COLOURS);
}

export function wordAt(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

export function setWord(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}

export function vectorAt(array: usize, index: u32): v128 {
  return v128.load(array + (index << 4));
}

export function setVector(array: usize, index: u32, value: v128): void {
  v128.store(array + (index << 4), value);
}

export function sumOfLanes(vector: v128): f64 {
  return sumOfPair(vector, false) + sumOfPair(vector, true);
}

/** The sum of the lower or the upper two f32 lanes, which hold one complex wave. */
export function sumOfPair(vector: v128, upper: bool): f64 {
  return upper
    ? f64(f32x4.extract_lane(vector, 2)) + f64(f32x4.extract_lane(vector, 3))
    : f64(f32x4.extract_lane(vector, 0)) + f64(f32x4.extract_lane(vector, 1));
}
