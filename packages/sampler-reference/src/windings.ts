import type { ChainTables } from '@magnon/engine';
import type { Loops } from './loops.js';

/**
 * Σ_loops of w_x², w_y², w_τ² and (sites at τ = 0)². A loop adds ±w/2 to a winding number W, with a sign that is
 * its own coin, so the mean of W² over all orientations is Σ_loops w²/4.
 *
 * A loop runs up on the +1 sublattice and down on the other. It therefore crosses a bond forwards below an operator,
 * and backwards above it.
 */
export function measureWindings(
  { sites, sublattice, bonds }: ChainTables,
  operators: Uint32Array,
  loops: Loops,
) {
  const [x, y, tau, size] = [0, 1, 2, 3].map(() => new Int32Array(2 * sites + operators.length));
  operators.forEach((bond, index) => {
    const [alongX, alongY] = unpackCrossing(bonds.crossing[bond]);
    x[loops.below[index]] += alongX;
    x[loops.above[index]] -= alongX;
    y[loops.below[index]] += alongY;
    y[loops.above[index]] -= alongY;
  });
  sublattice.forEach((sign, site) => {
    tau[loops.ofEnd[site]] += sign;
    size[loops.ofEnd[site]] += 1;
  });
  const squares = (values: Int32Array) => values.reduce((sum, value) => sum + value * value, 0);
  return { windingX: squares(x), windingY: squares(y), windingTau: squares(tau), staggered: squares(size) };
}

/** The x and y of x + 2¹⁶ y. */
export function unpackCrossing(crossing: number): [number, number] {
  const alongX = (crossing << 16) >> 16;
  return [alongX, (crossing - alongX) >> 16];
}
