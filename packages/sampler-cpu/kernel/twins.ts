import { firstExchange, twinsGoByKind } from './layout';
import { CANDIDATE_SHIFT, TURN_SHIFT } from './loops';
import { bondOf, joinOf, setJoin } from './memory';

// An old operator becomes its twin if `spread` is below a threshold. Their records differ in the kind and the number.

/** Each bond has a threshold, and the bits that differ in the last word. */
export function copyOrTwinByBond(table: usize, record: usize, target: usize, spread: u32): void {
  const upper = load<u64>(record, 8);
  const entry = load<u64>(table + (u32(upper >> 40) << 3));
  const switches = (spread | -((u32(upper) >> CANDIDATE_SHIFT) & 1)) < u32(entry);
  store<u64>(target, load<u64>(record));
  store<u64>(target, select<u64>(upper ^ (((entry >> 32) << 32) | (1 << TURN_SHIFT)), upper, switches), 8);
}

/**
 * The two flags of a join pick a number, whose sum with `spread` has bit 32 set for a turn. The loop pass reads only
 * that flag of a new join. The bond's number stays, and `numberOf` makes up for it.
 */
export function copyOrTwinByKind(table: usize, record: usize, target: usize, spread: u32): void {
  const flags = joinOf(record) & ((1 << TURN_SHIFT) | (1 << CANDIDATE_SHIFT));
  const sum = load<u64>(table + (flags << 2)) + spread;
  v128.store(target, v128.load(record));
  setJoin(target, u32(sum >> (32 - TURN_SHIFT)));
}

/** An operator's number in the table of bonds. */
export function numberOf(record: usize): u32 {
  if (!twinsGoByKind) return bondOf(record);
  return (bondOf(record) % firstExchange) + (joinOf(record) & (1 << TURN_SHIFT) ? 0 : firstExchange);
}
