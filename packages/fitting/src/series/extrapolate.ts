import { InputError } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { averageParameter } from './average.js';
import { combinedError, EXPONENTS, type SizePoint, type Trial } from './fits.js';
import { formatSizeForm, type SizeForm } from './form.js';
import { countParameters, isPoor, weighFits, weightOf, type Convergence } from './select.js';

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
  readonly points: readonly (SizePoint & { readonly residual: number })[];
  /** The fitted form, from 1/L = 0 to the smallest size fitted. */
  readonly curve: readonly { readonly inverseSize: number; readonly value: number }[];
}

export interface Extrapolation {
  /** The limit of infinite size with its `systematic`, or with no `fit`, the value at the largest size. */
  readonly value: Estimate;
  /** The fit of most weight among those that the data test. Its own `c` need not equal the average. */
  readonly fit?: SizeFit;
  readonly warnings: readonly string[];
}

/** An extrapolation, with the derivative of its value by that of each point, in rising order of size. */
export interface Limit extends Extrapolation {
  readonly influence: readonly number[];
}

const CURVE_STEPS = 40;

/**
 * Extrapolates independent values to infinite size, by an average over the number of terms and the smallest size. A
 * form that is not open gives the value of its own fit to all sizes, and the average sets only its systematic error.
 */
export function extrapolate(points: readonly SizePoint[], form: SizeForm): Extrapolation {
  const { value, fit, warnings } = takeLimit(points, form);
  return { value, ...(fit && { fit }), warnings };
}

/** As `extrapolate`, for a caller that propagates errors itself. */
export function takeLimit(given: readonly SizePoint[], form: Convergence): Limit {
  const points = sortedPoints(given);
  const largest = points[points.length - 1];
  const needed = Math.max(2, countParameters(form));
  if (points.length < needed) {
    const reason =
      points.length > 1 && form !== 'exponential'
        ? `: the form ${formatSizeForm(form)} needs at least ${needed} sizes`
        : '';
    return {
      value: largest.value,
      influence: points.map((point) => Number(point === largest)),
      warnings: [`The value is that of L = ${largest.size} and is not extrapolated${reason}.`],
    };
  }
  const fits = weighFits(points, form);
  const { influence, mean, error, systematic = 0 } = averageParameter(fits, 0);
  // A lone fit has no other to differ from, so the whole step beyond the largest size is in doubt.
  const untested = fits.trials.length === 1 ? Math.abs(mean - largest.value.mean) : 0;
  return {
    value: { mean, error, systematic: Math.hypot(systematic, untested) },
    influence,
    fit: { ...plainFit(fits.shown), ...weightOf(fits) },
    warnings: doubtsOf(fits.shown),
  };
}

function sortedPoints(points: readonly SizePoint[]): SizePoint[] {
  if (points.length === 0) throw new InputError('An extrapolation needs at least one size.');
  const sorted = points
    .map(({ size, value }) => ({ size, value }))
    .sort((left, right) => left.size - right.size);
  sorted.forEach(({ size, value }, index) => {
    if (!(size > (sorted[index - 1]?.size ?? 0))) {
      throw new InputError(`The sizes of an extrapolation must be positive and differ, but one is ${size}.`);
    }
    if (sorted.length > 1 && !(Number.isFinite(value.mean) && value.error > 0 && value.error < Infinity)) {
      throw new InputError(`The value at L = ${size} has no error bar to fit with; run longer.`);
    }
    if (!Number.isFinite(value.systematic ?? 0)) {
      throw new InputError(`The systematic error at L = ${size} must be finite, but is ${value.systematic}.`);
    }
  });
  return sorted;
}

function doubtsOf(trial: Trial): string[] {
  const { formula, chiSquared, degreesOfFreedom, parameters } = trial;
  const doubts = [];
  if (degreesOfFreedom === 0) {
    doubts.push(`The fit ${formula} has as many parameters as sizes, so nothing tests it; add sizes.`);
  }
  if (isPoor(trial)) {
    doubts.push(
      `The fit ${formula} is poor (χ²/dof = ${chiSquared.toFixed(1)}/${degreesOfFreedom}), so its error is widened ` +
        'by √(χ²/dof) and may still be too small; try larger sizes or another form.',
    );
  }
  if ('a' in parameters && parameters.a.mean + 2 * parameters.a.error < 2 * EXPONENTS.lowest) {
    doubts.push('The values converge more slowly than 1/L, if at all, so their limit is unreliable.');
  }
  return doubts;
}

function plainFit(trial: Trial): SizeFit {
  const { points, formula, model, parameters, chiSquared, degreesOfFreedom, probability } = trial;
  return {
    form: formula,
    parameters,
    chiSquared,
    degreesOfFreedom,
    probability,
    points: points.map((point) => ({
      ...point,
      residual: (point.value.mean - model(point.size)) / combinedError(point.value),
    })),
    curve: Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const inverseSize = step / CURVE_STEPS / points[0].size;
      return { inverseSize, value: model(1 / inverseSize) };
    }),
  };
}
