import { extrapolate, sizeFit, type SizeForm, type SizePoint } from '@magnon/fitting';
import { estimate, named, number, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { takesTwoLimits, type PhaseEstimator } from './phase.js';

export const sizePoints = z.array(named<SizePoint>()({ size: number, value: estimate }));

/** A quantity at several sizes, and its limit. */
export interface SizeSeries extends Fields<typeof sizeSeries> {}
export const sizeSeries = named<SizeSeries>()({
  /** The limit of infinite size, or with no `extrapolation`, the value at the largest size. */
  value: estimate,
  points: sizePoints,
  extrapolation: z.optional(sizeFit),
});

/**
 * The size corrections of c(L) at q = 2π/L. The curvature of the dispersion gives 1/L². Logarithms on the chain and the
 * rotor energy in an ordered phase add what looks like 1/L, and so does an easy plane that is nearly isotropic.
 */
export const sizeForm = (estimator: PhaseEstimator): SizeForm => ({
  powers: takesTwoLimits(estimator) ? [2] : [1, 2],
  open: true,
});

/** The rotor gap costs next to nothing at these sizes, and they fix the higher terms of its fit. */
export const SMALL_ROTOR_SIZES = [4, 6];

/** The size corrections of NΔ/2 start at 1/L^(d − 1). */
export const rotorForm = (dimensions: number): SizeForm => ({
  powers: dimensions === 3 ? [2] : [1, 2],
  open: true,
});

/** Undefined if there are no points. Its warnings start with `name`, if there is one. */
export function seriesOf(
  points: readonly SizePoint[],
  form: SizeForm,
  name?: string,
): { series?: SizeSeries; warnings: string[] } {
  if (points.length === 0) return { warnings: [] };
  const { value, fit, warnings } = extrapolate(points, form);
  return {
    series: { value, points, ...(fit && { extrapolation: fit }) },
    // A single size needs saying only once.
    warnings:
      name === undefined
        ? [...warnings]
        : points.length > 1
          ? warnings.map((text) => `${name}: ${text}`)
          : [],
  };
}
