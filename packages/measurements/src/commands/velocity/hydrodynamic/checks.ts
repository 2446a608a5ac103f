import { formatEstimate, zScore } from '@magnon/statistics';
import { differ, scaled, SIGMAS } from '../../../shared/estimators/estimates.js';
import type { HydrodynamicSize } from './size.js';

/** ρ_s falls as L^−0.35 or slower on the ordered square lattice, and as 1/L when critical. */
const ORDERED_EXPONENT = 0.6;

export const LOGARITHMS_WARNING =
  'In one dimension c(L) has logarithmic corrections, or slow powers with an easy plane: on the Heisenberg chain it ' +
  'overshoots, peaks near L = 40 and is still measurably off at L = 512. The error bar leaves them out. ' +
  'Use --method winding for the limit.';

/** The warning that there is no Néel order, if the stiffness decays from the middle size to the largest. */
export function disorderWarning(sizes: readonly HydrodynamicSize[]): string | undefined {
  const [middle, last] = [sizes[(sizes.length - 1) >> 1], sizes[sizes.length - 1]];
  const allowed = (middle.size / last.size) ** ORDERED_EXPONENT;
  if (zScore(scaled(middle.stiffness, allowed), last.stiffness) <= SIGMAS) return undefined;
  return (
    `The system seems to be critical or gapped: the stiffness falls from ${formatEstimate(middle.stiffness)} at ` +
    `L = ${middle.size} to ${formatEstimate(last.stiffness)} at L = ${last.size}. The hydrodynamic relation does ` +
    'not hold there, and √(ρ_s/χ) is not the velocity. Use --method winding if critical, --method gap if gapped.'
  );
}

/** The sizes whose c(L) changes significantly on cooling: a warning for each, and the largest change. */
export function checkTemperature(sizes: readonly HydrodynamicSize[]): { shift: number; warnings: string[] } {
  const warm = sizes.flatMap(({ size, beta, velocity, colder }) =>
    colder && differ(velocity, colder.velocity) ? [{ size, beta, velocity, colder }] : [],
  );
  return {
    shift: Math.max(0, ...warm.map(({ velocity, colder }) => Math.abs(velocity.mean - colder.velocity.mean))),
    warnings: warm.map(
      ({ size, beta, velocity, colder }) =>
        `L = ${size}: c(L) has not converged in temperature: it is ${formatEstimate(velocity)} at β = ${beta} and ` +
        `${formatEstimate(colder.velocity)} at β = ${colder.beta}. The systematic error includes the change; ` +
        'raise --beta-ratio.',
    ),
  };
}
