import type { BalanceTable, ChainTables } from '@magnon/engine';
import { loopOf, type Loops } from './loops.js';

/**
 * The columns of the balances, which docs/methods/balance.md derives. For each pool of bonds, a balance is the number of
 * its operators that split, join or twist loops, less the number that tests of all its bonds at some slices foretell.
 */
export function measureBalances(
  { sites, bonds }: ChainTables,
  { perPool, slices, unit, ends, weights, totals }: BalanceTable,
  operators: Uint32Array,
  loops: Loops,
): bigint[] {
  const pools = Array.from(totals, (total) => ({
    splits: { found: 0n, foretold: 0n },
    joins: { found: 0n, foretold: total },
    twists: { found: 0n, foretold: 0n },
  }));
  const poolOf = (bond: number) => pools[ends.findIndex((end) => bond < end)];
  const strands = loops.atEnd.slice(0, sites);

  const pass = (index: number): void => {
    const bond = operators[index];
    const [above, below] = [loops.above[index], loops.below[2 * index]];
    const effect = loopOf(above) !== loopOf(below) ? 'splits' : above === below ? 'joins' : 'twists';
    poolOf(bond)[effect].found += BigInt(unit);
    strands[bonds.sites[2 * bond]] = below;
    strands[bonds.sites[2 * bond + 1]] = loops.below[2 * index + 1];
  };

  // A new operator would halve the weight by a join, keep it by a twist and double it by a split. The weights of the tests
  // are those of joins, and the total starts as if every test found one.
  const test = (weight: number, bond: number): void => {
    const [one, other] = [strands[bonds.sites[2 * bond]], strands[bonds.sites[2 * bond + 1]]];
    if (loopOf(one) !== loopOf(other)) return;
    const { splits, joins, twists } = poolOf(bond);
    joins.foretold -= BigInt(weight);
    if ((one === other) === bond >= bonds.firstExchange) splits.foretold += BigInt(4 * weight);
    else twists.foretold += BigInt(2 * weight);
  };

  const order = operators.length;
  for (let slice = 0, left = order; slice < slices; slice++) {
    for (let count = Math.ceil((order - slice) / slices); count > 0; count--) pass(--left);
    weights.forEach(test);
  }

  return pools.flatMap(({ splits, joins, twists }) =>
    [splits, joins, twists].slice(0, perPool).flatMap(({ found, foretold }) => {
      const balance = found - foretold;
      return [balance, BigInt(order) * BigInt.asUintN(32, balance) - found, BigInt(order) * (balance >> 32n)];
    }),
  );
}
