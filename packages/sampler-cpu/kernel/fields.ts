import { FIELDS, fillKeyed } from './keyed';
import {
  alternates,
  fieldCoins,
  halvesAtPoints,
  pointCount,
  sites,
  spinSums,
  strandOfEnd,
  sublattice,
} from './layout';
import { END_SHIFT, TURN_SHIFT } from './loops';
import {
  colourOf,
  firstSite,
  joinOf,
  RECORD_BYTES,
  secondSite,
  setColour,
  setVector,
  setWord,
  wordAt,
} from './memory';
import { origin } from './string';

// The three fields of one random orientation of all loops, as the reference engine defines them. The colours are free
// between two sweeps, and are carried through the string as in the diagonal update.

function coinOf(coins: usize, segment: u32): u32 {
  return (wordAt(coins, segment >> 5) >> segment) & 1;
}

/** Writes S^z, S^x and the mean of S^z over the states into three lanes of each point of a grid. */
export function drawFields(grid: usize, order: u32): void {
  fillKeyed(fieldCoins, 0, (2 * sites + order + 31) >> 5, FIELDS, 0, 0);
  orientEnds(order + 1);
  sumOverStates(order);
  gatherFields(grid, order + 1);
}

/** `spinSums` counts the states in which a site has the colour 1. It starts as if that never changed. */
function orientEnds(states: u32): void {
  const count = sites;
  const coins = fieldCoins;
  const strands = strandOfEnd;
  const sums = spinSums;
  for (let end: u32 = 0; end < 2 * count; end++) {
    const strand = wordAt(strands, end);
    setColour(end, coinOf(coins, strand >> 1) ^ (strand & 1));
  }
  for (let site: u32 = 0; site < count; site++) setWord(sums, site, colourOf(site) * states);
}

export function sumOverStates(order: u32): void {
  if (alternates) inline.always(descend(order, true));
  else inline.always(descend(order, false));
}

/** A turn's two sites have equal colours if loops alternate, and else an off-diagonal operator has opposite ones. */
function descend(order: u32, alternates: bool): void {
  const coins = fieldCoins;
  const sums = spinSums;
  const lastEnd = 2 * sites - 1;
  let record = origin + RECORD_BYTES * order;
  for (let statesBelow = order; statesBelow > 0; statesBelow--) {
    record -= RECORD_BYTES;
    const join = joinOf(record);
    const first = firstSite(record);
    const second = secondSite(record);
    const flip = (join & coinOf(coins, lastEnd + statesBelow)) ^ (alternates ? 0 : (join >> TURN_SHIFT) & 1);
    const lower = colourOf(join >> END_SHIFT) ^ flip;
    const change = lower - colourOf(first);
    setColour(second, alternates ? lower : colourOf(second) - change);
    setColour(first, lower);
    setWord(sums, first, wordAt(sums, first) + change * statesBelow);
    setWord(sums, second, wordAt(sums, second) + (alternates ? change : 0 - change) * statesBelow);
  }
}

export function gatherFields(grid: usize, states: u32): void {
  const count = pointCount;
  const coins = fieldCoins;
  const units = f32x4(1, 1, 1 / f32(states), 0);
  let half: u32 = 0;
  for (let point: u32 = 0; point < count; point++) {
    let fields = f32x4.splat(0);
    for (const end = wordAt(halvesAtPoints, point + 1); half < end; half++) {
      const strand = wordAt(strandOfEnd, half);
      const coin = coinOf(coins, strand >> 1);
      const sign: i32 = load<i8>(sublattice + half);
      const gauge = select<i32>(sign, 1, alternates);
      const z = gauge * (1 - 2 * (coin ^ (strand & 1)));
      const ofHalf = i32x4(z, sign * (1 - 2 * coin), gauge * (states - 2 * wordAt(spinSums, half)), 0);
      fields = f32x4.add(fields, f32x4.convert_i32x4_s(ofHalf));
    }
    setVector(grid, point, f32x4.mul(fields, units));
  }
}
