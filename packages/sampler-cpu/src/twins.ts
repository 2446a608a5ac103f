import type { BondTable } from '@magnon/engine';
import { BOND } from './bonds.js';

/**
 * Whether a twin follows from an operator's kind alone, as it does if all bonds have the same sign and Δ. That saves
 * a table, which would not stay in the cache.
 */
const twinsGoByKind = ({ twins, firstExchange }: BondTable): boolean =>
  twins?.length === 4 * firstExchange &&
  twins.every((word, at) => {
    const bond = at >> 1;
    const isTurn = bond < firstExchange;
    return (
      word ===
      (at % 2 ? bond + (isTurn ? firstExchange : -firstExchange) : twins[isTurn ? 0 : 2 * firstExchange])
    );
  });

/** The table of twins as `kernel/twins.ts` reads it. */
export function twinTable(bonds: BondTable): { byKind: boolean; words: ArrayBufferView } | undefined {
  const { twins, firstExchange } = bonds;
  if (!twins) return undefined;
  if (!twinsGoByKind(bonds))
    return { byKind: false, words: twins.map((word, at) => (at % 2 ? BOND * (word ^ (at >> 1)) : word)) };
  const [ofTurns, ofExchanges] = [twins[0], twins[2 * firstExchange]];
  // For an old exchange, a candidate exchange, an old turn and a candidate turn.
  const words = BigUint64Array.from([2 ** 33 - ofExchanges, 0, 2 ** 32 - ofTurns, 2 ** 32], BigInt);
  return { byKind: true, words };
}
