import type { SizeForm, takeLimit } from '@magnon/fitting';
import type { OrderSize } from './size.js';
import type { Symmetry } from './symmetry.js';

/** The quantities that are extrapolated. */
export const SERIES = ['energy', 'magnetizationSquared', 'stiffness', 'susceptibility'] as const;
export type SeriesName = (typeof SERIES)[number];

/** A limit, with the sizes that it rests on. */
export type Limit = ReturnType<typeof takeLimit> & { readonly sizes: readonly OrderSize[] };

/** How a sentence names each. */
export const WORDS: Record<SeriesName, string> = {
  energy: 'the energy',
  magnetizationSquared: 'm²',
  stiffness: 'ρ_s',
  susceptibility: 'χ⊥',
};

/** A form has up to two powers beside its limit. */
export const FEWEST_SIZES = 3;

const from = (...powers: number[]): SizeForm => ({ powers, open: true });

/**
 * The leading powers of 1/L at a fixed β/L, in d dimensions.
 *
 * Free magnons add 1/L^(d + 1) to the energy per site. They turn the order by a squared angle of 1/L^(d − 1), which
 * lowers m², and the short-range part of the structure factor adds 1/L^d to that. Isotropic magnons interact through
 * this angle, so each order of their interaction costs 1/L^(d − 1). Those of an easy plane interact only through
 * gradients, which cost 1/L^(d + 1).
 */
export function formsOf(dimensions: number, { components }: Symmetry): Record<SeriesName, SizeForm> {
  const [angle, casimir] = [dimensions - 1, dimensions + 1];
  const interacts = components === 3 && angle > 0;
  const response = interacts ? from(angle, 2 * angle) : from(casimir);
  return {
    energy: interacts ? from(casimir, casimir + angle) : from(casimir),
    // A chain has no order, so its form is never fitted.
    magnetizationSquared: angle > 0 ? from(angle, dimensions) : 'free',
    stiffness: response,
    susceptibility: response,
  };
}
