import { InputError } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { average } from './average.js';
import { EXPONENTS, type SizePoint } from './fits.js';
import { formatSizeForm, type SizeForm } from './form.js';
import { plainFit, poorFitWarnings, type SizeFit } from './plain.js';
import { countParameters, weighFits, type Convergence } from './select.js';

/** What `extrapolate` gives, in the units of its points. */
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

/**
 * Extrapolates values to infinite size, by an average over the number of terms and the smallest size. A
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
  const { value, influence } = average([fits], [1]);
  const fit = plainFit(fits);
  // A lone fit has no other to differ from, so the whole step beyond the largest size is in doubt.
  const untested = fits.trials.length === 1 ? Math.abs(value.mean - largest.value.mean) : 0;
  return {
    value: { ...value, systematic: Math.hypot(value.systematic, untested) },
    influence,
    fit,
    warnings: doubtsOf(fit),
  };
}

function sortedPoints(points: readonly SizePoint[]): SizePoint[] {
  if (points.length === 0) throw new InputError('An extrapolation needs at least one size.');
  const sorted = points.toSorted((left, right) => left.size - right.size);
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

function doubtsOf(fit: SizeFit): string[] {
  const { form, degreesOfFreedom, parameters } = fit;
  const doubts = poorFitWarnings(fit, 'try larger sizes or another form');
  if (degreesOfFreedom === 0) {
    doubts.push(`The fit ${form} has as many parameters as sizes, so nothing tests it; add sizes.`);
  }
  if ('a' in parameters && parameters.a.mean + 2 * parameters.a.error < 2 * EXPONENTS.lowest) {
    doubts.push('The values converge more slowly than 1/L, if at all, so their limit is unreliable.');
  }
  return doubts;
}
