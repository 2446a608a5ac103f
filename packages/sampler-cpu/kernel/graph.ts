import {
  arcColours,
  closedArcs,
  frozenPlaces,
  keptPlaces,
  keyedBits,
  placeNames,
  probeCount,
  prunedGraph,
  rewiresMoments,
  workGraph,
  workSizes,
  workWaves,
} from './layout';
import { setWord, wordAt } from './memory';
import { fixSizes, handOnSizes, mergeSizes, PAIR_SHIFT } from './sizes';
import { addSquares } from './susceptibility';
import { addEndLoop } from './windings';

// An arc is a record of its successor, its predecessor, and its winding x + 2¹⁶ y + 2³² τ. Arcs 2m and 2m + 1 enter
// place m. A graph is consumed in a copy at `workGraph`, so all its links, and the lists of places, point into that.
//
// No loop is walked, since a walk waits for each load in turn. Arcs are instead merged into their successors one by
// one, which takes a few stores, and a loop is complete when an arc is its own successor.

export const ARC_SHIFT = 4;
const ARC_BYTES: u32 = 1 << ARC_SHIFT;
const PLACE_SHIFT = ARC_SHIFT + 1;
const PLACE_BYTES: u32 = 1 << PLACE_SHIFT;
const PREVIOUS = 4;
const WINDING = 8;

/** The lengths of `keptPlaces` and `frozenPlaces`. */
export let keptCount: u32 = 0;
export let frozenCount: u32 = 0;
/** The end of the list at `closedArcs`. */
let closedEnd: usize = 0;

export function linkArcs(graph: usize, arc: u32, next: u32): void {
  store<u32>(graph + (arc << ARC_SHIFT), workGraph + (next << ARC_SHIFT));
  store<u32>(graph + (next << ARC_SHIFT), workGraph + (arc << ARC_SHIFT), PREVIOUS);
}

export function setArcWinding(record: usize, spatial: i32, temporal: i32): void {
  store<i64>(record, i64(spatial) + (i64(temporal) << 32), WINDING);
}

/** Starts work on a copy of a graph. */
export function takeUp(graph: usize, waves: usize, sizes: usize, places: u32): void {
  memory.copy(workGraph, graph, places << PLACE_SHIFT);
  if (probeCount > 0) memory.copy(workWaves, waves, places << PLACE_SHIFT);
  if (rewiresMoments) memory.copy(workSizes, sizes, (2 * places) << PAIR_SHIFT);
}

/** Lists as frozen the places that cannot change a winding, since an arc leaves them and returns with none. */
export function splitByUse(places: u32): void {
  let kept = keptPlaces;
  let frozen = frozenPlaces;
  for (let place = workGraph, end = place + (places << PLACE_SHIFT); place < end; place += PLACE_BYTES) {
    const isUseless =
      inline.always(returnsEmpty(place, place)) | inline.always(returnsEmpty(place + ARC_BYTES, place));
    store<u32>(kept, place);
    store<u32>(frozen, place);
    kept += (1 - isUseless) << 2;
    frozen += isUseless << 2;
  }
  keptCount = u32(kept - keptPlaces) >> 2;
  frozenCount = places - keptCount;
}

function returnsEmpty(arc: usize, place: usize): u32 {
  return u32(load<u32>(arc, PREVIOUS) - place < PLACE_BYTES) & u32(load<i64>(arc, WINDING) == 0);
}

/** Lists as kept the places `first`, `first + stride`, …, and the others as frozen. */
export function splitByStride(places: u32, first: u32, stride: u32): void {
  const graph = workGraph;
  let kept = keptPlaces;
  let frozen = frozenPlaces;
  for (let place: u32 = 0; place < places; place++) {
    if (place == first) {
      store<u32>(kept, graph + (place << PLACE_SHIFT));
      kept += 4;
      first += stride;
    } else {
      store<u32>(frozen, graph + (place << PLACE_SHIFT));
      frozen += 4;
    }
  }
  keptCount = u32(kept - keptPlaces) >> 2;
  frozenCount = places - keptCount;
}

/** Merges an arc into its successor, and lists it if that is itself. Its load has then been doubled. */
function mergeArc(arc: usize, closed: usize, toWaves: usize, withWaves: bool): usize {
  const next: usize = load<u32>(arc);
  const previous: usize = load<u32>(arc, PREVIOUS);
  store<i64>(next, load<i64>(next, WINDING) + load<i64>(arc, WINDING), WINDING);
  store<u32>(previous, next);
  store<u32>(next, previous, PREVIOUS);
  if (withWaves) v128.store(next + toWaves, f32x4.add(v128.load(next + toWaves), v128.load(arc + toWaves)));
  store<u32>(closed, arc);
  return closed + (u32(next == arc) << 2);
}

/** The last place goes first, so that a loop is complete at its first arc. */
function mergePlaces(list: usize, count: u32, withWaves: bool): void {
  const toWaves = workWaves - workGraph;
  let closed = closedArcs;
  for (let entry = list + (count << 2); entry > list;) {
    const place: usize = load<u32>((entry -= 4));
    closed = inline.always(mergeArc(place + ARC_BYTES, closed, toWaves, withWaves));
    closed = inline.always(mergeArc(place, closed, toWaves, withWaves));
  }
  closedEnd = closed;
}

export function freeze(list: usize, count: u32): void {
  inline.always(mergePlaces(list, count, false));
}

export function freezeWithWaves(list: usize, count: u32): void {
  inline.always(mergePlaces(list, count, true));
}

function addClosedLoops(): void {
  const toWaves = workWaves - workGraph;
  const withWaves = probeCount > 0;
  let squares = f32x4.splat(0);
  for (let entry = closedArcs, end = closedEnd; entry < end; entry += 4) {
    const arc: usize = load<u32>(entry);
    const winding = load<i64>(arc, WINDING) >> 1;
    inline.always(addEndLoop(i32(winding), (winding - i32(winding)) >> 32, 0));
    if (withWaves)
      squares = f32x4.add(squares, f32x4.mul(v128.load(arc + toWaves), v128.load(arc + toWaves)));
  }
  addSquares(f32x4.mul(squares, f32x4.splat(0.25)));
}

/**
 * Freezes the frozen places, and writes the graph of the kept ones into another, from its place `first` on. The loops
 * that meet no kept place go into the sums of squares.
 */
export function contract(graph: usize, waves: usize, sizes: usize, first: u32): void {
  const withWaves = probeCount > 0;
  if (withWaves) freezeWithWaves(frozenPlaces, frozenCount);
  else freeze(frozenPlaces, frozenCount);
  addClosedLoops();
  if (rewiresMoments) {
    mergeSizes(frozenPlaces, frozenCount);
    fixSizes(closedArcs, u32(closedEnd - closedArcs) >> 2);
    handOnSizes(keptPlaces, keptCount, sizes + ((2 * first) << PAIR_SHIFT));
  }

  const work = workGraph;
  const names = placeNames;
  const list = keptPlaces;
  const count = keptCount;
  for (let kept: u32 = 0; kept < count; kept++)
    setWord(names, u32(wordAt(list, kept) - work) >> PLACE_SHIFT, 2 * (first + kept));
  for (let index: u32 = 0; index < 2 * count; index++) {
    const from = wordAt(list, index >> 1) + ((index & 1) << ARC_SHIFT);
    const next = u32(load<u32>(from) - work) >> ARC_SHIFT;
    const arc = 2 * first + index;
    inline.always(linkArcs(graph, arc, wordAt(names, next >> 1) + (next & 1)));
    store<i64>(graph + (arc << ARC_SHIFT), load<i64>(from, WINDING), WINDING);
    if (withWaves) v128.store(waves + (arc << ARC_SHIFT), v128.load(from - work + workWaves));
  }
}

/** Gives each arc a byte of all zeros or all ones, from `keyedBits`. */
export function spreadColours(places: u32): void {
  const masks = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  const halves = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  for (let arc: u32 = 0; arc < 2 * places; arc += 16) {
    const bits = i8x16.swizzle(v128.load16_splat(keyedBits + (arc >> 3)), halves);
    v128.store(arcColours + arc, i8x16.eq(v128.and(bits, masks), masks));
  }
}

/**
 * Switches places of `prunedGraph` by the coins in `keyedBits`, once all have been merged in its copy. Going through
 * them in the opposite order, each arc takes the colour of the one that it was merged into.
 */
export function redraw(list: usize, count: u32): void {
  const colours = arcColours - (workGraph >> ARC_SHIFT);
  const toGraph = prunedGraph - workGraph;
  const firstPlace = workGraph;
  const coins = keyedBits;
  for (let entry = list, end = list + (count << 2); entry < end; entry += 4) {
    const place: usize = load<u32>(entry);
    const oneColour: u32 = load<u8>(colours + (load<u32>(place) >> ARC_SHIFT));
    store<u8>(colours + (place >> ARC_SHIFT), oneColour);
    const otherColour: u32 = load<u8>(colours + (load<u32>(place, ARC_BYTES) >> ARC_SHIFT));
    store<u8>(colours + (place >> ARC_SHIFT), otherColour, 1);

    const number = u32(place - firstPlace) >> PLACE_SHIFT;
    const switches = (wordAt(coins, number >> 5) >> number) & ~(oneColour ^ otherColour) & 1;
    const one = load<u32>(place + toGraph);
    const other = load<u32>(place + toGraph, ARC_BYTES);
    const change = (one ^ other) & -switches;
    store<u32>(place + toGraph, one ^ change);
    store<u32>(place + toGraph, other ^ change, ARC_BYTES);
    store<u32>((one ^ change) + toGraph, place, PREVIOUS);
    store<u32>((other ^ change) + toGraph, place + ARC_BYTES, PREVIOUS);
  }
}
