import type { ChainTables } from '@magnon/engine';
import { directionOf, loopOf, type Loops } from './loops.js';

/**
 * Σ_loops of w_x², w_y², w_τ² and the squared staggered magnetization. A loop adds ±w/2 to a winding number W, with a
 * sign that is its own coin, so the mean of W² over all orientations is Σ_loops w²/4.
 *
 * A loop that comes up to an operator on its first site crosses the bond forwards. One that leaves it upwards on that
 * site has crossed it backwards.
 */
export function measureWindings(
  { sites, sublattice, bonds }: ChainTables,
  operators: Uint32Array,
  loops: Loops,
) {
  const [x, y, tau, ordered] = [0, 1, 2, 3].map(() => new Int32Array(2 * sites + operators.length));
  const add = (sums: Int32Array, strand: number, value: number) =>
    (sums[loopOf(strand)] += directionOf(strand) * value);
  operators.forEach((bond, index) => {
    const [alongX, alongY] = unpackCrossing(bonds.crossing[bond]);
    add(x, loops.below[2 * index], alongX);
    add(x, loops.above[index], -alongX);
    add(y, loops.below[2 * index], alongY);
    add(y, loops.above[index], -alongY);
  });
  sublattice.forEach((sign, site) => {
    add(tau, loops.atEnd[site], 1);
    add(ordered, loops.atEnd[site], sign);
  });
  const squares = (values: Int32Array) => values.reduce((sum, value) => sum + value * value, 0);
  return {
    windingX: squares(x),
    windingY: squares(y),
    windingTau: squares(tau),
    staggered: squares(ordered),
  };
}

/** The x and y of x + 2¹⁶ y. */
export function unpackCrossing(crossing: number): [number, number] {
  const alongX = (crossing << 16) >> 16;
  return [alongX, (crossing - alongX) >> 16];
}
