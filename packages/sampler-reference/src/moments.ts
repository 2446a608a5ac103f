import type { ChainTables } from '@magnon/engine';
import { loopOf, type Loops } from './loops.js';

// The moments of M_x = Σ ε_i S^x_i. Along x all spins of a loop point the same way, whatever its direction, so one that
// passes τ = 0 at s spins 1/2 adds ±s/2. Averaged over the signs, M_x² is Σ s²/4, and M_x⁴ is (3 (Σ s²)² − 2 Σ s⁴)/16.

/** Σ s² over some loops, and Σ s⁴ in two parts: the lowest 32 bits of each term, and its others. */
export type SizeSums = [second: bigint, lower: bigint, upper: bigint];

const partsOf = (term: bigint) => [BigInt.asUintN(32, term), term >> 32n];

export function addLoopSize(sums: SizeSums, size: number): void {
  if (size === 0) return;
  sums[0] += BigInt(size) ** 2n;
  partsOf(BigInt(size) ** 4n).forEach((part, at) => (sums[1 + at] += part));
}

/** The three columns, summed over some sets of loops that each cover the lattice. */
export function momentsOf(sets: readonly SizeSums[]): bigint[] {
  const columns = [0n, 0n, 0n];
  for (const [second, ...fourth] of sets) {
    columns[0] += second;
    partsOf(second ** 2n).forEach((part, at) => (columns[1 + at] += 3n * part - 2n * fourth[at]));
  }
  return columns;
}

export function measureMoments({ sites }: ChainTables, loops: Loops) {
  const sizes = new Uint32Array(2 * sites);
  for (const strand of loops.atEnd.subarray(0, sites)) sizes[loopOf(strand)]++;
  const sums: SizeSums = [0n, 0n, 0n];
  for (const size of sizes) addLoopSize(sums, size);
  const [secondMoment, fourthMoment, fourthMomentUpper] = momentsOf([sums]);
  return { secondMoment, fourthMoment, fourthMomentUpper };
}
