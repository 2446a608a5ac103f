import { REWIRED_WAVE_X, REWIRED_X } from '../src/generated/columns';
import { cutIntoArcs } from './arcs';
import {
  contract,
  freeze,
  frozenCount,
  keptCount,
  redraw,
  splitByStride,
  splitByUse,
  spreadColours,
  takeUp,
} from './graph';
import { COINS, COLOURS, COUNTS, fillKeyed } from './keyed';
import {
  frozenPlaces,
  keptPlaces,
  keyedBits,
  levelCount,
  levelGraph,
  levelSizes,
  levelWaves,
  probeCount,
  prunedGraph,
  prunedSizes,
  prunedWaves,
  rewiresMoments,
  roundCounts,
} from './layout';
import { wordAt } from './memory';
import { drawPlaces, entryCount, placeCount } from './places';
import { below } from './random';
import { addRewiredMoments, enterRound, leaveLevel, repeatParts, startParts } from './sizes';
import { addWaveColumns, repeatSquares } from './susceptibility';
import { addWindingColumns, repeatWindings } from './windings';

/** A word for the number of darts, one for that of the idle places, and one for each level's offset. */
const COUNT_WORDS = 16;
const FIRST_OFFSET = 2;
const COUNTS_DRAWN: usize = memory.data(4 * COUNT_WORDS, 16);

/** Adds the rewired columns. It reuses the paths and the sums of squares, so the plain columns must come first. */
export function measureRewired(): void {
  fillKeyed(COUNTS_DRAWN, 0, COUNT_WORDS, COUNTS, 0, 0);
  drawPlaces(wordAt(COUNTS_DRAWN, 0), wordAt(COUNTS_DRAWN, 1));
  if (rewiresMoments) startParts();
  cutIntoArcs();

  let places = placeCount;
  let reconnections: f64 = 1;
  for (let level: u32 = 0; level < levelCount; level++) {
    const rounds = wordAt(roundCounts, level);
    places = prune(places);
    // The loops that are fixed by now belong to every round.
    repeatWindings(rounds);
    repeatSquares(rounds);
    if (rewiresMoments) repeatParts(rounds);
    reconnections *= rounds;
    playRounds(places, level, rounds);
    leaveLevel(rounds);
  }

  addWindingColumns(REWIRED_X);
  if (rewiresMoments) addRewiredMoments();
  repeatSquares(1 / reconnections);
  if (probeCount > 0) addWaveColumns(REWIRED_WAVE_X, f64(entryCount) + 1);
}

/** From `levelGraph` to `prunedGraph`. Gives the number of places that are left. */
function prune(places: u32): u32 {
  takeUp(levelGraph, levelWaves, levelSizes, places);
  splitByUse(places);
  contract(prunedGraph, prunedWaves, prunedSizes, 0);
  return keptCount;
}

/** Each round hands its share of the places on to `levelGraph`. Those of the last level hand on none. */
function playRounds(places: u32, level: u32, rounds: u32): void {
  const isLast = level + 1 == levelCount;
  const offset = below(wordAt(COUNTS_DRAWN, FIRST_OFFSET + level), rounds);
  if (isLast) splitByStride(places, places, 0);
  for (let round: u32 = 0, handedOn: u32 = 0; round < rounds; round++, handedOn += keptCount) {
    takeUp(prunedGraph, prunedWaves, prunedSizes, places);
    enterRound(round);
    if (!isLast) splitByStride(places, (round + offset) % rounds, rounds);
    contract(levelGraph, levelWaves, levelSizes, handedOn);
    if (round + 1 == rounds) break;
    freeze(keptPlaces, keptCount);
    fillKeyed(keyedBits, 0, (2 * places + 31) >> 5, COLOURS, level, round);
    spreadColours(places);
    fillKeyed(keyedBits, 0, (places + 31) >> 5, COINS, level, round);
    redraw(keptPlaces, keptCount);
    redraw(frozenPlaces, frozenCount);
  }
}
