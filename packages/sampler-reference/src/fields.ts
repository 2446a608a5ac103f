import type { ChainTables } from '@magnon/engine';
import { Cursor } from './diagonal.js';
import { bitOf, type Stream } from './keyed.js';
import { loopOf, type Loops } from './loops.js';
import { spinOf } from './spins.js';

const signOf = (bit: number): number => 1 - 2 * bit;

/**
 * Three fields on the spins 1/2, which count as ±1, for one random orientation of all loops: S^z at τ = 0, S^x at τ = 0,
 * and the mean of S^z over the n + 1 states of the string. Along x all spins of a loop have its coin, up to their
 * ordering signs. The stream has a coin for each segment; see `Loops`.
 */
export function drawFields(tables: ChainTables, operators: Uint32Array, loops: Loops, stream: Stream) {
  const { sites, sublattice, bonds } = tables;
  const coins = new Uint8Array(2 * sites + operators.length).map((_, segment) => bitOf(stream, segment));
  const front = loops.atEnd.subarray(0, sites);
  const spins = Uint8Array.from(front, (strand) => spinOf(coins, strand));
  const z = Float64Array.from(spins, signOf);
  const x = Float64Array.from(front, (strand, site) => sublattice[site] * signOf(coins[loopOf(strand)]));

  const states = operators.length + 1;
  const sums = z.map((spin) => spin * states);
  const cursor = new Cursor(tables, operators, loops, coins, spins);
  for (let index = operators.length - 1; index >= 0; index--) {
    const { bond, diagonal } = cursor.pass(bitOf(stream, 2 * sites + index));
    if (diagonal) continue;
    // Its two spins change in all the states below it.
    for (const site of bonds.sites.subarray(2 * bond, 2 * bond + 2))
      sums[site] += 2 * signOf(spins[site]) * (index + 1);
  }
  return [z, x, sums.map((sum) => sum / states)];
}
