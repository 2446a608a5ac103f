import { estimate, lenient, named, number, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { combinedError } from './fits.js';
import { isPoor, type WeighedFits } from './select.js';

/** A fit against the size, as plain data. */
export interface SizeFit extends Fields<typeof sizeFit> {}
/** The schema of a stored `SizeFit`. */
export const sizeFit = named<SizeFit>()({
  /** Such as `c + b1/L^3 + b2/L^4`. */
  form: z.string(),
  /** By their names in the form. */
  parameters: z.record(z.string(), estimate),
  chiSquared: number,
  degreesOfFreedom: number,
  /** The chance of a χ² at least this large if the form is right. */
  probability: lenient(number),
  /** Its part in the average over all fits. Absent if the form was fixed, and this fit gives the limit. */
  weight: z.optional(number),
  /** The points that were fitted, each with its distance above the curve in units of its error. */
  points: some(z.object({ size: number, value: estimate, residual: number })),
  /** The fitted form, from 1/L = 0 to the smallest size fitted. */
  curve: z.array(z.object({ inverseSize: number, value: number })),
});

const CURVE_STEPS = 40;

/** The fit that is shown. */
export function plainFit({ trials, weights, shown, fixed }: WeighedFits): SizeFit {
  const { points, formula, model, parameters, chiSquared, degreesOfFreedom, probability } = shown;
  return {
    form: formula,
    parameters,
    chiSquared,
    degreesOfFreedom,
    probability,
    points: points.map(({ size, value }) => ({
      size,
      value,
      residual: (value.mean - model(size)) / combinedError(value),
    })),
    curve: Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const inverseSize = step / CURVE_STEPS / points[0].size;
      return { inverseSize, value: model(1 / inverseSize) };
    }),
    ...(!fixed && { weight: weights[trials.indexOf(shown)] }),
  };
}

/** The warning that the data reject a fit, if they do. */
export const poorFitWarnings = (fit: Omit<SizeFit, 'points' | 'curve'>, advice: string): string[] =>
  isPoor(fit)
    ? [
        `The fit ${fit.form} is poor (χ²/dof = ${fit.chiSquared.toFixed(1)}/${fit.degreesOfFreedom}), so its error is ` +
          `widened by √(χ²/dof) and may still be too small; ${advice}.`,
      ]
    : [];
