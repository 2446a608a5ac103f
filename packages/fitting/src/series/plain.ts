import type { Estimate } from '@magnon/statistics';
import { combinedError, type SizePoint } from './fits.js';
import { isPoor, type WeighedFits } from './select.js';

/** A fit against the size, as plain data. */
export interface SizeFit {
  /** Such as `c + b1/L^3 + b2/L^4`. */
  readonly form: string;
  /** By their names in the form. */
  readonly parameters: Readonly<Record<string, Estimate>>;
  readonly chiSquared: number;
  readonly degreesOfFreedom: number;
  /** The chance of a χ² at least this large if the form is right. */
  readonly probability: number;
  /** Its part in the average over all fits. Absent if the form was fixed, and this fit gives the limit. */
  readonly weight?: number;
  /** The points that were fitted, each with its distance above the curve in units of its error. */
  readonly points: readonly (Pick<SizePoint, 'size' | 'value'> & { readonly residual: number })[];
  /** The fitted form, from 1/L = 0 to the smallest size fitted. */
  readonly curve: readonly { readonly inverseSize: number; readonly value: number }[];
}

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
