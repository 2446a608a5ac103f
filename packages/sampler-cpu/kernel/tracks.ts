import { alternates, places, sites, strandOfEnd, strandOfSite, trackOfLoop, tracks } from './layout';
import { CLOSES, END_SHIFT, TURN_SHIFT } from './loops';
import { firstSite, joinOf, RECORD_BYTES, secondSite, setWord, wordAt } from './memory';
import { depthOf, sliceCount } from './slices';
import { origin } from './string';

// A loop is connected, so the slices that cut it follow one another, unless it goes round a trace. Those from its
// first to its last are its track. Each track gets a run of places, one per slice, where the loop's share of a wave is
// then summed: correlating them reads memory in order.

const NO_TRACK = u32.MAX_VALUE;
const TRACK_BYTES: u32 = 12;

export let trackCount: u32 = 0;
export let placeCount: u32 = 0;

export function firstSliceOf(track: u32): u32 {
  return load<u32>(tracks + TRACK_BYTES * track);
}

export function lastSliceOf(track: u32): u32 {
  return load<u32>(tracks + TRACK_BYTES * track, 4);
}

/** Fills `places` with twice the place of each site in each slice, plus the low bit of its strand. */
export function cutLoops(order: u32): void {
  const slices = sliceCount();
  memory.copy(strandOfSite, strandOfEnd, sites << 3);
  memory.fill(trackOfLoop, 0xff, (2 * sites + order) << 2);
  trackCount = 0;
  let depth: u32 = 0;
  for (let slice: u32 = 0; slice < slices; slice++) {
    passOperators(order - depth, order - depthOf(slice));
    depth = depthOf(slice);
    extendTracks(slice);
  }
  placeTracks(slices);
}

/** Carries the sites' strands back from operator `from` to operator `to`, as the diagonal update carries colours. */
export function passOperators(from: u32, to: u32): void {
  if (alternates) inline.always(pass(from, to, true));
  else inline.always(pass(from, to, false));
}

function pass(from: u32, to: u32, alternates: bool): void {
  const strands = strandOfSite;
  const string = origin;
  const firstInner = 2 * sites;
  for (let index = from; index-- > to;)
    inline.always(passOperator(strands, string + RECORD_BYTES * index, 2 * (firstInner + index), alternates));
}

/** A loop whose top this is gets the strand `fresh`. Gives the bits in which the strands under and over it differ. */
export function passOperator(strands: usize, record: usize, fresh: u32, alternates: bool): u32 {
  const join = joinOf(record);
  const far = select<u32>(fresh, wordAt(strands, join >> END_SHIFT), join & CLOSES);
  const isTurn = alternates ? 0 : (join >> TURN_SHIFT) & 1;
  const first = firstSite(record);
  const over = wordAt(strands, first);
  setWord(strands, secondSite(record), alternates ? far : select<u32>(far, over, isTurn));
  setWord(strands, first, far ^ isTurn);
  return over ^ far ^ isTurn;
}

export function extendTracks(slice: u32): void {
  const count = sites;
  const strands = strandOfSite;
  const known = trackOfLoop;
  const table = tracks;
  const row = places + ((slice * count) << 2);
  let next = trackCount;
  for (let site: u32 = 0; site < count; site++) {
    const strand = wordAt(strands, site);
    const loop = strand >> 1;
    const track = min(wordAt(known, loop), next);
    // The next track is always prepared, so that starting it takes no branch.
    store<u32>(table + TRACK_BYTES * next, slice);
    store<u32>(table + TRACK_BYTES * track, slice, 4);
    next += u32(wordAt(known, loop) == NO_TRACK);
    setWord(known, loop, track);
    setWord(row, site, 2 * track + (strand & 1));
  }
  trackCount = next;
}

export function placeTracks(slices: u32): void {
  const table = tracks;
  let taken: u32 = 0;
  for (let track: u32 = 0; track < trackCount; track++) {
    store<u32>(table + TRACK_BYTES * track, taken - firstSliceOf(track), 8);
    taken += lastSliceOf(track) - firstSliceOf(track) + 1;
  }
  placeCount = taken;
  const rowBytes = sites << 2;
  let entry = places;
  for (let slice: u32 = 0; slice < slices; slice++) {
    for (const end = entry + rowBytes; entry < end; entry += 4) {
      const strand = load<u32>(entry);
      store<u32>(entry, 2 * (load<u32>(table + TRACK_BYTES * (strand >> 1), 8) + slice) + (strand & 1));
    }
  }
}
