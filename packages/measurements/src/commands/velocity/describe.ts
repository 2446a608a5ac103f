import { label, type Axis, type Content } from '@magnon/definition';
import * as z from 'zod/mini';
import { describeFit, scalingFigures } from '../../shared/figures/extrapolation.js';
import type { velocityResult } from './method.js';

type Velocity = z.output<typeof velocityResult>;

export const VELOCITY_AT_SIZE: Axis = { name: 'velocity', label: label`$c(L)$` };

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
