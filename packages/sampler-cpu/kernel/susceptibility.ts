import { WAVE_X } from '../src/generated/columns';
import {
  alternates,
  amplitudes,
  integrals,
  loopSums,
  partners,
  sites,
  strandOfEnd,
  sublattice,
} from './layout';
import { CLOSES, END_SHIFT, farEnd, joinPath } from './loops';
import {
  firstSite,
  RECORD_BYTES,
  secondSite,
  setJoin,
  setVector,
  sumOfPair,
  vectorAt,
  wordAt,
} from './memory';
import { addReal, goToColumn } from './sums';

// χ(q) needs each loop's amplitude summed over the states of the string. A stretch of a site adds its amplitude
// times (end − start), so an operator at time t adds its two sites' amplitudes times t to the paths that it joins,
// and starts its new path with minus that. If loops alternate, a path's sum is kept at its tail.

/** The clock restarts after this many operators per site, so that these differences lose little in f32. */
const OPERATORS_PER_EPOCH: u32 = 16;

export let clock: u32 = 0;
/** For each wave, Σ_loops of the squared integral, and of the squared amplitude at the front. */
let squaresX: f64 = 0;
let squaresY: f64 = 0;
let frontX: f64 = 0;
let frontY: f64 = 0;

export function openIntegrals(): void {
  memory.fill(integrals, 0, sites << 5);
  clock = 0;
  squaresX = squaresY = 0;
}

/** Follows `joinPath` past one operator, and gives the squared integral of the loop that it closes, or 0. */
export function joinIntegral(sums: usize, waves: usize, record: usize, join: u32, time: v128): v128 {
  const second = secondSite(record);
  const tail = join >> END_SHIFT;
  const turn = f32x4.mul(f32x4.add(vectorAt(waves, firstSite(record)), vectorAt(waves, second)), time);
  const leaving = f32x4.add(vectorAt(sums, second), turn);
  setVector(sums, tail, f32x4.add(vectorAt(sums, tail), leaving));
  setVector(sums, second, f32x4.neg(turn));
  return v128.and(f32x4.mul(leaving, leaving), i32x4.splat(-(join & CLOSES)));
}

/** `joinPaths`, with the integrals. */
export function joinIntegrals(start: usize, end: usize): void {
  const sums = integrals;
  const waves = amplitudes;
  const one = f32x4.splat(1);
  let time = f32x4.splat(f32(clock));
  let squares = f32x4.splat(0);
  for (let record = start; record < end; record += RECORD_BYTES) {
    time = f32x4.add(time, one);
    const join = inline.always(joinPath(record));
    setJoin(record, join);
    squares = f32x4.add(squares, inline.always(joinIntegral(sums, waves, record, join, time)));
  }
  addSquares(squares);
  setClock(time);
}

/** Notes the time that a batch has reached. */
export function setClock(time: v128): void {
  clock = u32(f32x4.extract_lane(time, 0));
  if (clock >= OPERATORS_PER_EPOCH * sites) restartClock();
}

/** Ends every site's stretch at the present time, and starts the next at time 0. */
function restartClock(): void {
  const time = f32x4.splat(f32(clock));
  for (let site: u32 = 0; site < sites; site++) {
    const tail = select<u32>(farEnd(site), site, !alternates || load<i8>(sublattice + site) > 0);
    const stretch = f32x4.mul(vectorAt(amplitudes, site), time);
    setVector(integrals, tail, f32x4.add(vectorAt(integrals, tail), stretch));
    if (!alternates) setVector(integrals, site, f32x4.sub(vectorAt(integrals, site), stretch));
  }
  clock = 0;
}

/** Adds the squared integrals of some loops. */
export function addSquares(squares: v128): void {
  squaresX += sumOfPair(squares, false);
  squaresY += sumOfPair(squares, true);
}

/** Counts the loops so far this many times. */
export function repeatSquares(times: f64): void {
  squaresX *= times;
  squaresY *= times;
}

/** Adds χ(q)/β per site for the probe's two waves; the reference engine derives the formula. */
export function addWaveColumns(first: u32, states: f64): void {
  goToColumn(first);
  addReal((squaresX + states * frontX) / (states * (states + 1)));
  addReal((squaresY + states * frontY) / (states * (states + 1)));
}

/** Closes the loops that pass τ = 0, and adds the columns. */
export function measureSusceptibility(order: u32): void {
  const count = sites;
  const totals = loopSums;
  const lastStretch = f32x4.splat(f32(clock + 1));
  memory.fill(totals, 0, count << 5);
  for (let site: u32 = 0; site < count; site++) {
    const strand = wordAt(strandOfEnd, site);
    const total = strand & ~1;
    const amplitude = f32x4.mul(vectorAt(amplitudes, site), f32x4.splat(select<f32>(-1, 1, strand & 1)));
    // Of the two ends that the trace joins here, the loop leaves by one. If loops alternate, the other holds nothing.
    const origin = wordAt(partners, site);
    const ofPaths = alternates
      ? f32x4.add(vectorAt(integrals, site), vectorAt(integrals, origin))
      : vectorAt(integrals, select<u32>(site, origin, strand & 1));
    const integral = f32x4.add(ofPaths, f32x4.mul(amplitude, lastStretch));
    setVector(totals, total, f32x4.add(vectorAt(totals, total), integral));
    setVector(totals, total + 1, f32x4.add(vectorAt(totals, total + 1), amplitude));
  }
  frontX = frontY = 0;
  for (let loop: u32 = 0; loop < count; loop++) {
    if (wordAt(strandOfEnd, loop) != 2 * loop) continue;
    const integral = vectorAt(totals, 2 * loop);
    const atFront = vectorAt(totals, 2 * loop + 1);
    addSquares(f32x4.mul(integral, integral));
    frontX += sumOfPair(f32x4.mul(atFront, atFront), false);
    frontY += sumOfPair(f32x4.mul(atFront, atFront), true);
  }
  addWaveColumns(WAVE_X, f64(order) + 1);
}
