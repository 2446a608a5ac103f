import { BATCH_STEPS, CANDIDATES } from './draws';
import { bonds, patterns, shifts } from './layout';
import { RECORD_BYTES, RECORD_SHIFT } from './memory';

// A large table of bonds does not stay in the cache. Each block of 64 of its records is the sum of a pattern and a
// shift, and those do stay there. The lowest byte of a shift's last word names the pattern.
const BLOCK_SHIFT = RECORD_SHIFT + 6;

const REBUILT: usize = memory.data(RECORD_BYTES * BATCH_STEPS, 64);

/** Rebuilds the records of a batch's candidates, and points the steps at these copies. */
export function rebuildCandidates(steps: u32): void {
  const table = bonds;
  const firstShift = shifts;
  const firstPattern = patterns;
  let copy = REBUILT;
  for (let at: usize = 0; at < steps << 2; at += 4) {
    const offset = load<u32>(at, CANDIDATES) - table;
    const shift = firstShift + ((offset >> BLOCK_SHIFT) << RECORD_SHIFT);
    const pattern = firstPattern + (u32(load<u8>(shift, 12)) << BLOCK_SHIFT);
    v128.store(copy, i32x4.add(v128.load(shift), v128.load(pattern + (offset & ((1 << BLOCK_SHIFT) - 1)))));
    store<u32>(at, copy, CANDIDATES);
    copy += RECORD_BYTES;
  }
}
