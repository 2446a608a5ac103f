import type { BondTable } from '@magnon/engine';
import { BOND, TURN } from './bonds.js';

/**
 * Whether a twin follows from an operator's kind alone, as it does if all bonds have the same sign and Δ. That saves
 * a table, which would not stay in the cache.
 */
export const twinsGoByKind = ({ twins, firstExchange }: BondTable): boolean =>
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
export function twinWords(bonds: BondTable, twins: Uint32Array): Uint32Array {
  if (!twinsGoByKind(bonds)) return twins.map((word, at) => (at % 2 ? BOND * (word ^ (at >> 1)) : word));
  const { firstExchange } = bonds;
  const none = [0, 0, 0, 0];
  const changes = [[0, 0, TURN, -BOND * firstExchange], none, [0, 0, -TURN, BOND * firstExchange], none];
  const thresholds = [twins[2 * firstExchange], 0, twins[0], 0].map((word) => [word, 0, 0, 0]);
  return Uint32Array.from([...changes, ...thresholds].flat());
}
