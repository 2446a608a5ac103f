import { amplitudes, integrals } from './layout';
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
import { addWinding } from './windings';

// The loop pass where loops do not alternate. A site then no longer tells which way a loop runs, so each end of a path
// holds what is gathered on the way from it to the other: the winding, and for χ(q) the integral.
//
// Call a and b the far ends of the paths at the first and the second site. A turn leaves the paths a–b and
// first–second. An exchange leaves a–second and first–b, or first–second if the two paths were one.

const TURN: u32 = 1 << TURN_SHIFT;

function link(from: u32, to: u32, winding: i32): void {
  store<u32>(from, to, PATHS);
  store<i32>(from, winding, PATHS + 4);
  store<u32>(to, from, PATHS);
  store<i32>(to, -winding, PATHS + 4);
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

function joinAll(start: usize, end: usize, withWaves: bool): void {
  const sums = integrals;
  const waves = amplitudes;
  const one = f32x4.splat(1);
  let time = f32x4.splat(f32(clock));
  let squares = f32x4.splat(0);
  for (let record = start; record < end; record += RECORD_BYTES) {
    const first = firstSite(record) << END_SHIFT;
    const second = secondSite(record) << END_SHIFT;
    const turn = joinOf(record) & TURN;
    const crossing = crossingOf(record);
    const a = mateOf(first);
    const b = mateOf(second);
    const leaving = crossing + windingOf(second);
    const fromA = select<u32>(b, second, turn);
    const fromFirst = select<u32>(second, b, turn | u32(a == second));
    const closes = u32(a == second) & (turn >> TURN_SHIFT);
    inline.always(link(a, fromA, select<i32>(leaving, crossing, turn) - windingOf(first)));
    inline.always(
      link(first, fromFirst, select<i32>(crossing, leaving + select<i32>(crossing, 0, a == second), turn)),
    );
    if (leaving * closes) addWinding(leaving);
    setJoin(record, select<u32>(a + TURN + closes * CLOSES, second, turn));
    if (!withWaves) continue;

    time = f32x4.add(time, one);
    const step = f32x4.mul(
      f32x4.sub(vectorAt(waves, first >> END_SHIFT), vectorAt(waves, second >> END_SHIFT)),
      time,
    );
    const beyond = vectorAt(sums, second >> END_SHIFT);
    const isTurn = i32x4.splat(-(turn >> TURN_SHIFT));
    const arriving = f32x4.sub(step, vectorAt(sums, first >> END_SHIFT));
    const around = f32x4.add(beyond, v128.and(step, i32x4.splat(-i32(a == second))));
    inline.always(linkIntegral(sums, a, fromA, f32x4.add(arriving, v128.and(beyond, isTurn))));
    inline.always(linkIntegral(sums, first, fromFirst, f32x4.add(step, v128.andnot(around, isTurn))));
    squares = f32x4.add(squares, v128.and(f32x4.mul(around, around), i32x4.splat(-closes)));
  }
  if (!withWaves) return;
  addSquares(squares);
  setClock(time);
}
