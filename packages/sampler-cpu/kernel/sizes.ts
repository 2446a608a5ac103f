import { REWIRED_SECOND } from '../src/generated/columns';
import { partSquares, workGraph, workSizes } from './layout';
import { wordAt } from './memory';
import { addFourthPower, addListedMoments, repeatFourthPowers } from './moments';

// The rewired moments. Beside a graph lies a pair of words for each arc: the spins that it passes at τ = 0, and the part
// of the graph that it lies in. Each part is one reconnection so far, and has its own Σ s² in `partSquares`.

export const PAIR_SHIFT = 3;
const PART = 4;

let partCount: u32 = 0;
/** What the current round adds to the number of a part. */
let firstPart: u32 = 0;

export function startParts(): void {
  partCount = 1;
  firstPart = 0;
  store<u64>(partSquares, 0);
}

/** Gives each round of a level its own copy of the parts. The loops that are fixed by now belong to all of them. */
export function repeatParts(rounds: u32): void {
  for (let round: u32 = 1; round < rounds; round++)
    memory.copy(partSquares + ((round * partCount) << 3), partSquares, partCount << 3);
  repeatFourthPowers(rounds);
}

export function enterRound(round: u32): void {
  firstPart = round * partCount;
}

export function leaveLevel(rounds: u32): void {
  partCount *= rounds;
  firstPart = 0;
}

export function fixSize(size: u64, part: u32): void {
  const sum = partSquares + ((firstPart + part) << 3);
  store<u64>(sum, load<u64>(sum) + size * size);
  inline.always(addFourthPower(size));
}

/** A pair has half the bytes of an arc's record. */
function pairOf(arc: usize): usize {
  return workSizes + ((arc - workGraph) >> 1);
}

/** Repeats the merging of these places for the sizes. A merged arc still names the one that it went into. */
export function mergeSizes(list: usize, count: u32): void {
  const toPairs = workSizes - (workGraph >> 1);
  for (let entry = list + (count << 2); entry > list;) {
    const place: usize = load<u32>((entry -= 4));
    const own = toPairs + (place >> 1);
    const ofSecond = toPairs + (load<u32>(place, 16) >> 1);
    store<u32>(ofSecond, load<u32>(ofSecond) + load<u32>(own, 8));
    const ofFirst = toPairs + (load<u32>(place) >> 1);
    store<u32>(ofFirst, load<u32>(ofFirst) + load<u32>(own));
  }
}

/** The listed arcs were merged into themselves, which doubled their sizes. */
export function fixSizes(list: usize, count: u32): void {
  for (let at: u32 = 0; at < count; at++) {
    const pair = inline.always(pairOf(wordAt(list, at)));
    inline.always(fixSize(load<u32>(pair) >> 1, load<u32>(pair, PART)));
  }
}

/** Writes the pairs of the listed places from `target` on. */
export function handOnSizes(list: usize, count: u32, target: usize): void {
  const shift = i32x4(0, firstPart, 0, firstPart);
  for (let at: u32 = 0; at < count; at++)
    v128.store(target + (at << 4), i32x4.add(v128.load(inline.always(pairOf(wordAt(list, at)))), shift));
}

export function addRewiredMoments(): void {
  addListedMoments(REWIRED_SECOND, partSquares, partCount);
}
