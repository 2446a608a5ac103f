import type { Estimate } from '@magnon/statistics';

/** The gapless chain loses about 6% of ⟨W²⟩ per doubling of L. */
const GAPPED_FALL = 0.3;
const SIGMAS = 3;

/**
 * The warning of a gapped phase, if ⟨W²⟩ at β* falls significantly by over 30% per doubling of L. The largest size is
 * compared with each smaller one, the nearest first. Sizes are in rising order.
 */
export function gappedWarning(
  sizes: readonly { size: number; windingSquared: Estimate }[],
): string | undefined {
  const { size, windingSquared: last } = sizes[sizes.length - 1];
  for (const { size: smaller, windingSquared: earlier } of sizes.slice(0, -1).reverse()) {
    const allowed = (1 - GAPPED_FALL) ** Math.log2(size / smaller);
    const shortfall = allowed * earlier.mean - last.mean;
    if (shortfall <= SIGMAS * Math.hypot(allowed * earlier.error, last.error)) continue;
    return (
      `The system seems to be in a gapped phase: ⟨W²⟩ at β* falls from ${earlier.mean.toPrecision(2)} at ` +
      `L = ${smaller} to ${last.mean.toPrecision(2)} at L = ${size}. The winding method does not hold there, and ` +
      'L/β* is not the velocity. Use --method gap.'
    );
  }
  return undefined;
}
