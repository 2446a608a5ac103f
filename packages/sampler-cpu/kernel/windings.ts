import { STAGGERED, WINDING_X } from '../src/generated/columns';
import { addInteger, goToColumn } from './sums';

/** Σ_loops of w_x², w_y², w_τ² and the squared staggered magnetization, for the loops closed so far. */
let windingX: i64 = 0;
let windingY: i64 = 0;
let windingTau: i64 = 0;
let staggered: i64 = 0;

export function resetWindings(): void {
  windingX = windingY = windingTau = staggered = 0;
}

/** Adds a loop whose winding is x + 2¹⁶ y. */
export function addWinding(winding: i32): void {
  const alongX = (winding << 16) >> 16;
  const alongY = (winding - alongX) >> 16;
  windingX += alongX * alongX;
  windingY += alongY * alongY;
}

/** Adds a loop that passes τ = 0. Its directions there sum to `magnetization`, and with the ordering signs to `ordered`. */
export function addEndLoop(winding: i32, magnetization: i64, ordered: i64): void {
  addWinding(winding);
  windingTau += magnetization * magnetization;
  staggered += ordered * ordered;
}

/** Counts the loops so far this many times. */
export function repeatWindings(times: i64): void {
  windingX *= times;
  windingY *= times;
  windingTau *= times;
}

/** Adds the three windings to the columns from `first` on. */
export function addWindingColumns(first: u32): void {
  goToColumn(first);
  addInteger(windingX);
  addInteger(windingY);
  addInteger(windingTau);
}

export function addLoopColumns(): void {
  addWindingColumns(WINDING_X);
  goToColumn(STAGGERED);
  addInteger(staggered);
}
