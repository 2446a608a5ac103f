import { label, type Content, type Label } from '@magnon/definition';
import * as z from 'zod/mini';
import { describeFit, scalingFigures, VELOCITY_AT_SIZE } from '../../shared/figures/extrapolation.js';
import type { velocityResult } from './method.js';

type Velocity = z.output<typeof velocityResult>;

export const sizeLabel = (size: number): Label => label`$L$ = ${size}`;

export const scalingOf = ({ velocity, sizes, extrapolation }: Velocity) => ({
  points: sizes.map(({ size, velocity: value }) => ({ size, value })),
  extrapolation,
  value: velocity,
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
