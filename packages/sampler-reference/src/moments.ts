import type { ChainTables } from '@magnon/engine';
import { loopOf, type Loops } from './loops.js';

/**
 * The moments of M_x = Σ ε_i S^x_i. Along x all spins of a loop point the same way, whatever its direction, so one that
 * passes τ = 0 at s spins 1/2 adds ±s/2. Averaged over the signs, M_x² is Σ s²/4, and M_x⁴ is (3 (Σ s²)² − 2 Σ s⁴)/16.
 */
export function measureMoments({ sites }: ChainTables, loops: Loops) {
  const sizes = new Uint32Array(2 * sites);
  for (const strand of loops.atEnd.subarray(0, sites)) sizes[loopOf(strand)]++;
  const squares = Array.from(sizes.filter(Boolean), (size) => BigInt(size) ** 2n);
  const secondMoment = squares.reduce((sum, square) => sum + square);
  const fourth = (partOf: (term: bigint) => bigint) =>
    squares.reduce((sum, square) => sum - 2n * partOf(square ** 2n), 3n * partOf(secondMoment ** 2n));
  return {
    secondMoment,
    fourthMoment: fourth((term) => BigInt.asUintN(32, term)),
    fourthMomentUpper: fourth((term) => term >> 32n),
  };
}
