/** A byte for each end of the string. Its address is fixed, which saves the hottest loop a register. */
export const COLOURS: usize = 65536;

/** A bond is named by the address of its entry: its two sites, then its crossing in the upper half of 64 bits. */
export const BOND_SHIFT = 4;

export function firstSite(bond: usize): u32 {
  return load<u32>(bond);
}

export function secondSite(bond: usize): u32 {
  return load<u32>(bond, 4);
}

export function crossingOf(bond: usize): u64 {
  return load<u64>(bond, 8);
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
