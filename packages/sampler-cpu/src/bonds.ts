import type { BondTable } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { MOST_CROSSINGS } from './layout.js';

/** Flags of a record's join: see `kernel/loops.ts`. */
const CANDIDATE = 2;
const TURN = 4;
/** The unit of the bond's number in a record's last word. */
export const BOND = 256;

/** The records of `kernel/memory.ts`, and the crossings that they index. A lattice's 2²⁴ bonds just fit in them. */
export function bondRecords({ sites, crossing, firstExchange }: BondTable) {
  const indexOf = new Map([...new Set(crossing)].map((value, index) => [value, index]));
  if (indexOf.size > MOST_CROSSINGS) {
    throw new InputError(
      `The bonds wrap around this lattice in ${indexOf.size} different ways. The CPU engine's limit is ${MOST_CROSSINGS}.`,
    );
  }
  const records = new Uint32Array(4 * crossing.length);
  crossing.forEach((value, bond) => {
    records[4 * bond] = sites[2 * bond];
    records[4 * bond + 1] = sites[2 * bond + 1];
    records[4 * bond + 2] = 8 * sites[2 * bond + 1] + CANDIDATE + (bond < firstExchange ? TURN : 0);
    records[4 * bond + 3] = BOND * bond + (indexOf.get(value) ?? 0);
  });
  return { records, crossings: Int32Array.from(indexOf.keys()) };
}
