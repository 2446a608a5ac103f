import { estimate, label, type Content, type Label } from '@magnon/definition';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import {
  describeFit,
  scalingFigures,
  sizeFit,
  VELOCITY_AT_SIZE,
  type SizeFit,
} from '../../shared/figures/extrapolation.js';

/** What the result of every method has, beside its `sizes`. */
export const velocityFields = { velocity: estimate, extrapolation: z.optional(sizeFit) };

export interface Velocity {
  readonly velocity: Estimate;
  readonly sizes: readonly { readonly size: number; readonly velocity: Estimate }[];
  readonly extrapolation?: SizeFit;
}

export const sizeLabel = (size: number): Label => label`$L$ = ${size}`;

export const scalingOf = ({ velocity, sizes, extrapolation }: Velocity) => ({
  points: sizes.map(({ size, velocity: value }) => ({ size, value })),
  fit: extrapolation,
  limit: velocity,
});

/** The velocity, and c(L) against 1/L. */
export function velocityContent(result: Velocity): Required<Pick<Content, 'headline' | 'notes' | 'figures'>> {
  const note = result.extrapolation ? undefined : 'not extrapolated';
  return {
    headline: [{ key: 'velocity', name: label`$c$`, value: result.velocity, note }],
    notes: result.extrapolation ? [describeFit(result.extrapolation)] : [],
    figures: scalingFigures('velocity', 'Velocity against size', VELOCITY_AT_SIZE, scalingOf(result)),
  };
}
