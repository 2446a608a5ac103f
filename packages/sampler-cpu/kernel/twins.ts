import { firstExchange, twinsGoByKind } from './layout';
import { CANDIDATE_SHIFT, TURN_SHIFT } from './loops';
import { bondOf, joinOf } from './memory';

// An old operator becomes its twin if its `spread` is below a threshold. Of a new operator's join, the loop pass reads
// only the flag of a turn, so the other bits are free until then.

/**
 * Redraws the kind of an operator whose join holds its spread, and gives −1 for a turn or 0. For each bond, the table has a
 * threshold, and the bits in which its twin's last word differs. `exchanges` is the least last word of an exchange.
 */
export function redrawByBond(table: usize, exchanges: i64, record: usize): i32 {
  const word = load<u32>(record, 12);
  const entry = table + ((word >> 8) << 3);
  const redrawn = select<u32>(word ^ load<u32>(entry, 4), word, joinOf(record) < load<u32>(entry));
  store<u32>(record, redrawn, 12);
  return i32((i64(redrawn) - exchanges) >> 32);
}

/**
 * The new join, if twins go by kind. The two flags of the old one pick a number, whose sum with `spread` has bit 32 set
 * for a turn. The bond's number stays, and `numberOf` makes up for that.
 */
export function redrawByKind(table: usize, join: u32, spread: u32): u32 {
  const flags = join & ((1 << TURN_SHIFT) | (1 << CANDIDATE_SHIFT));
  return u32((load<u64>(table + (flags << 2)) + spread) >> (32 - TURN_SHIFT));
}

/** An operator's number in the table of bonds. */
export function numberOf(record: usize): u32 {
  if (!twinsGoByKind) return bondOf(record);
  return (bondOf(record) % firstExchange) + (joinOf(record) & (1 << TURN_SHIFT) ? 0 : firstExchange);
}
