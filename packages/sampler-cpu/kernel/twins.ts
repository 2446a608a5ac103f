import { CANDIDATE_SHIFT, TURN_SHIFT } from './loops';
import { joinOf, RECORD_BYTES } from './memory';

// An old operator becomes its twin if `spread` is below a threshold. Their records differ in the kind and the number.

/** Each bond has a threshold, and the bits that differ in the last word. */
export function copyOrTwinByBond(table: usize, record: usize, target: usize, spread: u32): void {
  const upper = load<u64>(record, 8);
  const entry = load<u64>(table + (u32(upper >> 40) << 3));
  const switches = (spread | -((u32(upper) >> CANDIDATE_SHIFT) & 1)) < u32(entry);
  store<u64>(target, load<u64>(record));
  store<u64>(target, select<u64>(upper ^ (((entry >> 32) << 32) | (1 << TURN_SHIFT)), upper, switches), 8);
}

/** The two flags of a join pick a change to the record, and four vectors later a threshold. A candidate's change is 0. */
export function copyOrTwinByKind(table: usize, record: usize, target: usize, spread: u32): void {
  const kind = (joinOf(record) & ((1 << TURN_SHIFT) | (1 << CANDIDATE_SHIFT))) << 3;
  const stays = u32(spread >= load<u32>(table + kind, 4 * RECORD_BYTES));
  v128.store(target, i32x4.add(v128.load(record), v128.load(table + (kind | (stays * RECORD_BYTES)))));
}
