import { InputError } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { EXPONENTS, type SizePoint, type Trial } from './fits.js';
import { formatSizeForm, type SizeForm } from './form.js';
import { chooseFit, countParameters, POOR_FIT } from './select.js';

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
  /** The points that were fitted, each with its distance above the curve in units of its error. */
  readonly points: readonly (SizePoint & { readonly residual: number })[];
  /** The fitted form, from 1/L = 0 to the smallest size fitted. */
  readonly curve: readonly { readonly inverseSize: number; readonly value: number }[];
}

export interface Extrapolation {
  /** The limit of infinite size with its `systematic`, or with no `fit`, the value at the largest size. */
  readonly value: Estimate;
  readonly fit?: SizeFit;
  readonly warnings: readonly string[];
}

const CURVE_STEPS = 40;

/**
 * Extrapolates independent values to infinite size. The systematic error is the larger of the shifts from adding the
 * next term and from leaving out the smallest size. If the sizes are too few for either, it is the distance from the
 * largest size's value.
 */
export function extrapolate(given: readonly SizePoint[], form: SizeForm): Extrapolation {
  const points = sortedPoints(given);
  const largest = points[points.length - 1];
  const needed = Math.max(2, countParameters(form));
  if (points.length < needed) {
    const reason = `the form ${formatSizeForm(form)} needs at least ${needed} sizes`;
    const warning = `The value is that of L = ${largest.size} and is not extrapolated`;
    return {
      value: largest.value,
      warnings: [points.length === 1 ? `${warning}.` : `${warning}: ${reason}.`],
    };
  }
  const { chosen, alternatives } = chooseFit(points, form);
  const { mean, error } = chosen.parameters.c;
  const others =
    alternatives.length > 0 ? alternatives.map(({ parameters }) => parameters.c) : [largest.value];
  const systematic = Math.max(...others.map((other) => Math.abs(other.mean - mean)));
  const widening = isPoor(chosen) ? Math.sqrt(chosen.chiSquared / chosen.degreesOfFreedom) : 1;
  return {
    value: { mean, error: error * widening, systematic },
    fit: plainFit(chosen),
    warnings: doubtsOf(chosen),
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
  });
  return sorted;
}

const isPoor = ({ degreesOfFreedom, probability }: Trial): boolean =>
  degreesOfFreedom > 0 && probability < POOR_FIT;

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

function plainFit({ points, formula, model, ...quality }: Trial): SizeFit {
  return {
    form: formula,
    ...quality,
    points: points.map((point) => ({
      ...point,
      residual: (point.value.mean - model(point.size)) / point.value.error,
    })),
    curve: Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const inverseSize = step / CURVE_STEPS / points[0].size;
      return { inverseSize, value: model(1 / inverseSize) };
    }),
  };
}
