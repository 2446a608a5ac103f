import { alternates, hasMoments, partners, sites, strandOfEnd, sublattice } from './layout';
import { crossingOf, firstSite, PATHS, RECORD_BYTES, secondSite, setJoin, setWord, wordAt } from './memory';
import { addLoopSize, resetMoments } from './moments';
import { addEndLoop, addWinding, resetWindings } from './windings';

// Below any cut, the string is N open paths between the 2N ends: the sites at the cut, and those at the origin. Each
// end has a slot in `PATHS`, with the slot of its path's other end. If loops alternate, they run up on the +1 sublattice,
// so a path has a tail and a head, and the tail's slot also holds its winding. `directed.ts` has the other case. No
// loop is ever searched.

// An operator's `join` is the far end of the path at its first site, above three flags. CLOSES is set if that was its
// second site, so that it closed a loop. The next bit is set only in the table of bonds. The third tells a turn from
// an exchange, unless loops alternate.
export const CLOSES: u32 = 1;
export const CANDIDATE_SHIFT = 1;
export const TURN_SHIFT = 2;
export const END_SHIFT = 3;

const UNVISITED = u32.MAX_VALUE;

export function mateOf(slot: u32): u32 {
  return load<u32>(slot, PATHS);
}

export function pair(tail: u32, head: u32, winding: i32): void {
  store<u32>(tail, head, PATHS);
  store<u32>(head, tail, PATHS);
  store<i32>(tail, winding, PATHS + 4);
}

export function windingOf(slot: u32): i32 {
  return load<i32>(slot, PATHS + 4);
}

export function farEnd(end: u32): u32 {
  return mateOf(end << END_SHIFT) >> END_SHIFT;
}

/** The paths of an empty string. */
export function openPaths(): void {
  const toOrigin = sites << END_SHIFT;
  for (let slot: u32 = 0; slot < toOrigin; slot += 8) {
    store<u64>(slot, toOrigin + slot, PATHS);
    store<u64>(toOrigin + slot, slot, PATHS);
  }
  resetWindings();
}

/** Takes the cut past one operator, and gives its join. */
export function joinPath(record: usize): u32 {
  const first = firstSite(record) << END_SHIFT;
  const second = secondSite(record) << END_SHIFT;
  const crossing = crossingOf(record);
  const tail = mateOf(first);
  const leaving = windingOf(second) + crossing;
  inline.always(pair(tail, mateOf(second), windingOf(tail) + leaving));
  inline.always(pair(second, first, -crossing));
  const closes = u32(tail == second);
  if (leaving * closes) addWinding(leaving);
  return tail + closes;
}

/** Takes the cut past the operators from `start` to `end`, and writes their joins. */
export function joinPaths(start: usize, end: usize): void {
  for (let record = start; record < end; record += RECORD_BYTES)
    setJoin(record, inline.always(joinPath(record)));
}

/**
 * Closes the paths through the partners of their ends, and names each of these loops by its smallest end. An end's
 * strand is twice that name, plus 1 if its colour is the opposite of that end's.
 */
export function closePaths(): void {
  if (alternates) inline.always(close(true));
  else inline.always(close(false));
}

function close(alternates: bool): void {
  const count = sites;
  const strands = strandOfEnd;
  const closing = partners;
  const signs = sublattice;
  memory.fill(strands, 0xff, count << 3);
  resetMoments();
  for (let loop: u32 = 0; loop < 2 * count; loop++) {
    if (wordAt(strands, loop) != UNVISITED) continue;
    let winding = 0;
    let magnetization = 0;
    let staggered = 0;
    let size = 0;
    let end = loop;
    do {
      const other = farEnd(end);
      const sign: i32 = load<i8>(signs + end);
      const direction = alternates ? sign : select<i32>(1, -1, end < count);
      winding += windingOf(other << END_SHIFT) + (alternates ? 1 : -1) * windingOf(end << END_SHIFT);
      magnetization += direction;
      if (!alternates) staggered += direction * sign;
      size++;
      setWord(strands, end, 2 * loop);
      setWord(strands, other, 2 * loop + u32(!alternates));
      end = wordAt(closing, other);
    } while (end != loop);
    addEndLoop(winding, magnetization, alternates ? size : staggered);
    if (hasMoments) inline.always(addLoopSize(size));
  }
}
