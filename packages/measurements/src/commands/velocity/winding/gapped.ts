import { zScore, type Estimate } from '@magnon/statistics';
import { scaled, SIGMAS } from '../../../shared/estimators/estimates.js';

/** The gapless chain loses about 6% of ⟨W²⟩ per doubling of L. */
const GAPPED_FALL = 0.3;
/** Half of 1/4π, which the gapless chain nears from above. With order or in more dimensions ⟨W²⟩ is larger still. */
const LEAST_GAPLESS = 1 / (8 * Math.PI);

type Windings = readonly { readonly size: number; readonly windingSquared: Estimate }[];

/**
 * The warning of a gapped phase, if ⟨W²⟩ at β* falls significantly by over 30% per doubling of L, or has already
 * fallen below that of any gapless system. Sizes are in rising order.
 */
export function gappedWarning(sizes: Windings): string | undefined {
  const evidence = fallOf(sizes) ?? faintnessOf(sizes);
  return (
    evidence &&
    `The system seems to be in a gapped phase: ⟨W²⟩ at β* ${evidence}. The winding method does not hold there, and ` +
      'L/β* is not the velocity. Use --method gap.'
  );
}

/** With order ⟨W²⟩ at β* grows as L or faster, and at a critical point not at all. These powers of L lie between. */
const GROWTH = { critical: 0.5, ordered: 0.75 };

const upperHalfOf = (sizes: Windings) => [sizes[(sizes.length - 1) >> 1], sizes[sizes.length - 1]];

/** By how many σ the growth of ⟨W²⟩ from the middle size to the largest exceeds this power of L. */
function growthBeyond(sizes: Windings, power: number): number {
  const [middle, last] = upperHalfOf(sizes);
  return zScore(last.windingSquared, scaled(middle.windingSquared, (last.size / middle.size) ** power));
}

/** Whether the sizes are far beyond any length over which the system might look critical. */
export const showsOrder = (sizes: Windings): boolean => growthBeyond(sizes, GROWTH.ordered) > SIGMAS;

/** The warning of an oblique lattice that may have no order. */
export function obliqueWarnings(sizes: Windings): string[] {
  if (growthBeyond(sizes, GROWTH.critical) >= -SIGMAS) return [];
  const [middle, last] = upperHalfOf(sizes);
  return [
    `The system may be critical: ⟨W²⟩ at β* goes from ${valueAt(middle)} to only ${valueAt(last)}. The sides of this ` +
      'lattice are not along its principal axes, and L/β* then nears the velocity only if there is order. Write the ' +
      'lattice with a rectangular cell along those axes.',
  ];
}

const valueAt = ({ size, windingSquared }: Windings[number]): string =>
  `${windingSquared.mean.toPrecision(2)} at L = ${size}`;

/** The largest size is compared with each smaller one, the nearest first. */
function fallOf(sizes: Windings): string | undefined {
  const last = sizes[sizes.length - 1];
  const allowed = (size: number) => (1 - GAPPED_FALL) ** Math.log2(last.size / size);
  const earlier = sizes
    .slice(0, -1)
    .findLast((one) => zScore(scaled(one.windingSquared, allowed(one.size)), last.windingSquared) > SIGMAS);
  return earlier && `falls from ${valueAt(earlier)} to ${valueAt(last)}`;
}

/** Deep in a gapped phase only the smallest size shows windings at all, and there is no fall to see. */
function faintnessOf(sizes: Windings): string | undefined {
  const last = sizes[sizes.length - 1];
  const { mean, error } = last.windingSquared;
  return mean + SIGMAS * error < LEAST_GAPLESS ? `is only ${valueAt(last)}` : undefined;
}
