import { ARC_SHIFT, linkArcs, setArcWinding } from './graph';
import {
  amplitudes,
  cuts,
  integrals,
  levelGraph,
  levelSizes,
  levelWaves,
  partners,
  pathSizes,
  probeCount,
  rewiresMoments,
  sites,
  sublattice,
  temporals,
} from './layout';
import { END_SHIFT, farEnd, joinPath, mateOf, openPaths, pair, windingOf } from './loops';
import {
  crossingOf,
  firstSite,
  RECORD_BYTES,
  secondSite,
  setVector,
  setWord,
  vectorAt,
  wordAt,
} from './memory';
import { resetMoments } from './moments';
import { CUT_BYTES, placeCount } from './places';
import { fixSize, PAIR_SHIFT } from './sizes';
import { front, origin } from './string';
import { addSquares, clock, joinIntegral, openIntegrals, setClock } from './susceptibility';
import { addEndLoop } from './windings';

// A second loop pass, which joins paths at the operators that are not marked and cuts them at the places. Place m has
// the four ends from 2N + 4m: the heads of arcs 2m and 2m + 1, then its exits up the first site and down the second.
const ENDS_PER_PLACE = 4;
const SLOT_BYTES: u32 = 1 << END_SHIFT;
const BATCH_BYTES: u32 = 512 * RECORD_BYTES;

/** How far the pass has come, in the string and in `cuts`. */
let nextRecord: usize = 0;
let nextCut: usize = 0;

/** Writes the arcs between the places into `levelGraph`. Loops that meet no place go into the sums of squares. */
export function cutIntoArcs(): void {
  const withWaves = probeCount > 0;
  openPaths();
  resetMoments();
  if (withWaves) openIntegrals();
  nextRecord = origin;
  nextCut = cuts;
  do {
    const end = min<usize>(front, nextRecord + BATCH_BYTES);
    if (withWaves) cutBatchWithWaves(end);
    else cutBatch(end);
  } while (nextRecord < front || load<u32>(nextCut) <= front);
  closeTrace(withWaves);
  collectArcs(withWaves);
}

export function cutBatch(end: usize): void {
  inline.always(cutUpTo(end, false));
}

export function cutBatchWithWaves(end: usize): void {
  inline.always(cutUpTo(end, true));
}

/** Passes the operators below `end`, and the places up to it. */
function cutUpTo(end: usize, withWaves: bool): void {
  const sums = integrals;
  const waves = amplitudes;
  const one = f32x4.splat(1);
  let time = f32x4.splat(f32(clock));
  let squares = f32x4.splat(0);
  let record = nextRecord;
  let cut = nextCut;
  let ends = 2 * sites + (ENDS_PER_PLACE * u32(cut - cuts)) / CUT_BYTES;
  for (; ; cut += CUT_BYTES, ends += ENDS_PER_PLACE) {
    const above: usize = load<u32>(cut);
    for (const stop = min(above, end); record < stop; record += RECORD_BYTES) {
      const join = inline.always(joinPath(record));
      if (!withWaves) continue;
      time = f32x4.add(time, one);
      squares = f32x4.add(squares, inline.always(joinIntegral(sums, waves, record, join, time)));
    }
    if (above > end) break;
    const bond: usize = load<u32>(cut, 4);
    if (withWaves) {
      time = f32x4.add(time, one);
      inline.always(cutIntegrals(sums, waves, bond, ends, time));
    }
    inline.always(cutPaths(bond, ends << END_SHIFT));
    record += u32(bond == above) * RECORD_BYTES;
  }
  nextRecord = record;
  nextCut = cut;
  if (!withWaves) return;
  addSquares(squares);
  setClock(time);
}

/** Second sites carry the crossings, which then cancel at an idle place and count at an operator. */
function cutPaths(bond: usize, slots: u32): void {
  const first = firstSite(bond) << END_SHIFT;
  const second = secondSite(bond) << END_SHIFT;
  const crossing = crossingOf(bond);
  const tail = mateOf(first);
  inline.always(pair(tail, slots, windingOf(tail)));
  inline.always(pair(slots + 3 * SLOT_BYTES, mateOf(second), windingOf(second) + crossing));
  inline.always(pair(slots + 2 * SLOT_BYTES, first, 0));
  inline.always(pair(second, slots + SLOT_BYTES, -crossing));
}

function cutIntegrals(sums: usize, waves: usize, bond: usize, ends: u32, time: v128): void {
  const second = secondSite(bond);
  const tail = farEnd(firstSite(bond));
  const ofFirst = f32x4.mul(vectorAt(waves, firstSite(bond)), time);
  const ofSecond = f32x4.mul(vectorAt(waves, second), time);
  setVector(sums, tail, f32x4.add(vectorAt(sums, tail), ofFirst));
  setVector(sums, ends + 3, f32x4.add(vectorAt(sums, second), ofSecond));
  setVector(sums, ends + 2, f32x4.neg(ofFirst));
  setVector(sums, second, f32x4.neg(ofSecond));
}

/** Joins each site's front to its partner at the origin. A path's winding in τ and its size are kept at its tail. */
function closeTrace(withWaves: bool): void {
  const count = sites;
  const lastStretch = f32x4.splat(f32(clock + 1));
  const bytes = (2 * count + ENDS_PER_PLACE * placeCount) << 2;
  memory.fill(temporals, 0, bytes);
  if (rewiresMoments) memory.fill(pathSizes, 0, bytes);
  for (let site: u32 = 0; site < count; site++) {
    const sign: i32 = load<i8>(sublattice + site);
    const after = select<u32>(wordAt(partners, site), site, sign > 0);
    const before = farEnd(wordAt(partners, after));
    const winding = windingOf(after << END_SHIFT);
    const temporal: i32 = wordAt(temporals, after) + sign;
    pair(before << END_SHIFT, mateOf(after << END_SHIFT), windingOf(before << END_SHIFT) + winding);
    setWord(temporals, before, wordAt(temporals, before) + temporal);
    if (before == after) addEndLoop(winding, temporal, 0);
    if (rewiresMoments) {
      const size = wordAt(pathSizes, after) + 1;
      setWord(pathSizes, before, wordAt(pathSizes, before) + size);
      if (before == after) fixSize(size, 0);
    }
    if (!withWaves) continue;
    const integral = f32x4.add(
      vectorAt(integrals, after),
      f32x4.mul(vectorAt(amplitudes, site), lastStretch),
    );
    setVector(integrals, before, f32x4.add(vectorAt(integrals, before), integral));
    if (before == after) addSquares(f32x4.mul(integral, integral));
  }
}

/** An idle place lets a loop go on along its site, and an operator turns it onto the other. */
function collectArcs(withWaves: bool): void {
  const firstEnd = 2 * sites;
  for (let arc: u32 = 0, arcs = placeCount * 2; arc < arcs; arc++) {
    const cut = cuts + (arc >> 1) * CUT_BYTES;
    const isOperator = u32(load<u32>(cut) == load<u32>(cut, 4));
    const exit = firstEnd + (arc >> 1) * ENDS_PER_PLACE + 2 + ((arc & 1) ^ isOperator);
    const head = farEnd(exit) - firstEnd;
    const next = (head >> 1) | (head & 1);
    inline.always(linkArcs(levelGraph, arc, next));
    inline.always(
      setArcWinding(levelGraph + (next << ARC_SHIFT), windingOf(exit << END_SHIFT), wordAt(temporals, exit)),
    );
    if (withWaves) setVector(levelWaves, next, vectorAt(integrals, exit));
    if (rewiresMoments) store<u64>(levelSizes + (next << PAIR_SHIFT), wordAt(pathSizes, exit));
  }
}
