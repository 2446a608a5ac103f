import { amplitudes, firstExchange, integrals, twins } from './layout';
import { CLOSES, END_SHIFT, mateOf, TURN_SHIFT, windingOf } from './loops';
import {
  crossingOf,
  firstSite,
  joinOf,
  PATHS,
  RECORD_BYTES,
  secondSite,
  setJoin,
  setVector,
  vectorAt,
} from './memory';
import { addSquares, clock, setClock } from './susceptibility';
import { redrawByBond } from './twins';
import { addWinding } from './windings';

// The loop pass where loops do not alternate. A site then no longer tells which way a loop runs, so each end of a path
// holds a height, and the winding is the rise from one to the other. For χ(q) it holds the integral on the way there.
//
// Call a and b the far ends of the paths at the first and the second site. A turn leaves the paths a–b and
// first–second. An exchange leaves a–second and first–b, or first–second if the two paths were one.

const TURN: u32 = 1 << TURN_SHIFT;

function link(from: u32, to: u32): void {
  store<u32>(from, to, PATHS);
  store<u32>(to, from, PATHS);
}

function setHeight(slot: u32, height: i32): void {
  store<i32>(slot, height, PATHS + 4);
}

function linkIntegral(sums: usize, from: u32, to: u32, integral: v128): void {
  setVector(sums, from >> END_SHIFT, integral);
  setVector(sums, to >> END_SHIFT, f32x4.neg(integral));
}

/** Takes the cut past the operators from `start` to `end`, and writes their joins. */
export function joinDirected(start: usize, end: usize): void {
  inline.always(joinAll(start, end, false));
}

export function joinDirectedWithWaves(start: usize, end: usize): void {
  inline.always(joinAll(start, end, true));
}

/** These two first redraw each operator's kind by its bond. */
export function joinRedrawing(start: usize, end: usize): void {
  inline.always(joinAll(start, end, false, true));
}

export function joinRedrawingWithWaves(start: usize, end: usize): void {
  inline.always(joinAll(start, end, true, true));
}

/** All bits are set for a turn, and none for an exchange. */
function turnMask(record: usize): i32 {
  return i32(joinOf(record) << (31 - TURN_SHIFT)) >> 31;
}

function joinAll(start: usize, end: usize, withWaves: bool, redraws: bool = false): void {
  const table = twins;
  const exchanges = i64(firstExchange) << 8;
  const sums = integrals;
  const waves = amplitudes;
  const one = f32x4.splat(1);
  let time = f32x4.splat(f32(clock));
  let squares = f32x4.splat(0);
  for (let record = start; record < end; record += RECORD_BYTES) {
    const first = firstSite(record) << END_SHIFT;
    const second = secondSite(record) << END_SHIFT;
    const crossing = crossingOf(record);
    const turn = redraws ? inline.always(redrawByBond(table, exchanges, record)) : turnMask(record);
    const a = mateOf(first);
    const b = mateOf(second);
    const arrival = windingOf(first) + crossing;
    const height = windingOf(second);
    const rise = (arrival - height) & turn;
    setHeight(b, windingOf(b) + rise);
    setHeight(second, arrival);
    setHeight(first, height - crossing + rise);
    const isOne = u32(a == second);
    const fromA = select<u32>(b, second, turn | isOne);
    const fromFirst = b ^ second ^ fromA;
    inline.always(link(a, fromA));
    inline.always(link(first, fromFirst));
    if (rise * isOne) addWinding(rise);
    setJoin(record, select<u32>(a + TURN + isOne * CLOSES, second, turn));
    if (!withWaves) continue;

    time = f32x4.add(time, one);
    const step = f32x4.mul(
      f32x4.sub(vectorAt(waves, first >> END_SHIFT), vectorAt(waves, second >> END_SHIFT)),
      time,
    );
    const beyond = vectorAt(sums, second >> END_SHIFT);
    const isTurn = i32x4.splat(turn);
    const arriving = f32x4.sub(step, vectorAt(sums, first >> END_SHIFT));
    const around = f32x4.add(beyond, v128.and(step, i32x4.splat(-isOne)));
    inline.always(linkIntegral(sums, a, fromA, f32x4.add(arriving, v128.and(beyond, isTurn))));
    inline.always(linkIntegral(sums, first, fromFirst, f32x4.add(step, v128.andnot(around, isTurn))));
    squares = f32x4.add(squares, v128.and(f32x4.mul(around, around), i32x4.splat(-(isOne & turn))));
  }
  if (!withWaves) return;
  addSquares(squares);
  setClock(time);
}
