import { loopOfEnd, loopOfSite, places, sites, trackOfLoop, tracks } from './layout';
import { CLOSES, END_SHIFT } from './loops';
import { firstSite, joinOf, RECORD_BYTES, secondSite, setWord, wordAt } from './memory';
import { depthOf, sliceCount } from './slices';
import { origin } from './string';

// A loop is connected, so the slices that cut it follow one another. They are its track. Each track gets a run of
// places, one per slice, where the loop's share of a wave is then summed: correlating them reads memory in order.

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

/** Fills `places` with the place of each site in each slice. */
export function cutLoops(order: u32): void {
  const slices = sliceCount();
  memory.copy(loopOfSite, loopOfEnd, sites << 3);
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

/** Carries the sites' loops back from operator `from` to operator `to`, as the diagonal update carries colours. */
export function passOperators(from: u32, to: u32): void {
  const loops = loopOfSite;
  const string = origin;
  const firstInner = 2 * sites;
  for (let index = from; index-- > to;) {
    const record = string + RECORD_BYTES * index;
    const join = joinOf(record);
    const loop = select<u32>(firstInner + index, wordAt(loops, join >> END_SHIFT), join & CLOSES);
    setWord(loops, firstSite(record), loop);
    setWord(loops, secondSite(record), loop);
  }
}

export function extendTracks(slice: u32): void {
  const count = sites;
  const loops = loopOfSite;
  const known = trackOfLoop;
  const table = tracks;
  const row = places + ((slice * count) << 2);
  let next = trackCount;
  for (let site: u32 = 0; site < count; site++) {
    const loop = wordAt(loops, site);
    const track = min(wordAt(known, loop), next);
    // The next track is always prepared, so that starting it takes no branch.
    store<u32>(table + TRACK_BYTES * next, slice);
    store<u32>(table + TRACK_BYTES * track, slice, 4);
    next += u32(wordAt(known, loop) == NO_TRACK);
    setWord(known, loop, track);
    setWord(row, site, track);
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
      store<u32>(entry, load<u32>(table + TRACK_BYTES * load<u32>(entry), 8) + slice);
    }
  }
}
