import { links, loopOfEnd, operators, partners, paths, sites, sublattice } from './layout';
import { crossingOf, firstSite, secondSite, setWord, wordAt } from './memory';
import { addEndLoop, addWinding, resetWindings } from './windings';

// Below any cut, the string is N open paths between the 2N ends: the sites at the cut, and those at the origin. For
// each end `paths` holds 64 bits: the path's other end, and above it the path's winding. No loop is ever searched.

/**
 * A link is an operator's bond, and then how it joined two paths: twice (the far end of the path at its first
 * site, xor its second site), plus 1 if that far end was its second site, so that it closed a loop.
 */
export const LINK_BYTES: u32 = 8;

const UNVISITED = u32.MAX_VALUE;

export function farEnd(end: u32): u32 {
  return load<u32>(paths + (end << 3));
}

/** The paths of an empty string. */
export function openPaths(): void {
  const count = sites;
  const table = paths;
  for (let site: u32 = 0; site < count; site++) {
    store<u64>(table + (site << 3), count + site);
    store<u64>(table + ((count + site) << 3), site);
  }
  resetWindings();
}

/** Takes the cut past `count` operators from number `start` on, and writes their links. */
export function joinPaths(start: u32, count: u32): void {
  const table = paths;
  let link = links + LINK_BYTES * start;
  const end = operators + ((start + count) << 2);
  for (let source = operators + (start << 2); source < end; source += 4) {
    const bond = load<u32>(source);
    const first = firstSite(bond);
    const second = secondSite(bond);
    const crossing = crossingOf(bond);
    const arriving = load<u64>(table + (first << 3));
    const leaving = load<u64>(table + (second << 3)) + crossing;
    const tail = u32(arriving);
    const head = u32(leaving);
    // The lower half of the sum is tail + head, so taking one away leaves the other.
    const joined = arriving + leaving;
    store<u64>(table + (tail << 3), joined - tail);
    store<u64>(table + (head << 3), joined - head);
    store<u64>(table + (first << 3), second - crossing);
    store<u64>(table + (second << 3), first - crossing);
    const closes = u32(tail == second);
    store<u32>(link, bond);
    store<u32>(link, ((tail ^ second) << 1) | closes, 4);
    link += LINK_BYTES;
    if (u32(leaving >> 32) & -closes) addWinding(i32(leaving >> 32));
  }
}

/** Closes the paths through the partners of their ends, and names each of these loops by its smallest end. */
export function closePaths(): void {
  const count = sites;
  const loops = loopOfEnd;
  const table = paths;
  const closing = partners;
  const signs = sublattice;
  memory.fill(loops, 0xff, count << 3);
  for (let loop: u32 = 0; loop < 2 * count; loop++) {
    if (wordAt(loops, loop) != UNVISITED) continue;
    let winding = 0;
    let magnetization = 0;
    let size = 0;
    let end = loop;
    do {
      const other = load<u32>(table + (end << 3));
      winding += load<i32>(table + (end << 3), 4);
      magnetization += load<i8>(signs + end);
      size++;
      setWord(loops, end, loop);
      setWord(loops, other, loop);
      end = wordAt(closing, other);
    } while (end != loop);
    addEndLoop(winding, magnetization, size);
  }
}
