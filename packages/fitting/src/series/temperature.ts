import type { Estimate } from '@magnon/statistics';
import { estimate, lenient, named, number, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { average } from './average.js';
import { plainFit, poorFitWarnings, sizeFit } from './plain.js';
import { normalized, weighFits, type WeighedFits } from './select.js';

/** A quantity at one temperature, which may be 0. Points must be independent. */
export interface TemperaturePoint {
  readonly temperature: number;
  readonly value: Estimate;
  /** What is thought to remain between the value and that of the infinite lattice. */
  readonly sizeShift: number;
}

/** A power series in T. */
export interface TemperatureForm {
  /** The parameters that every fit has, by name, with their powers of T in rising order from 0. */
  readonly terms: Readonly<Record<string, number>>;
  /** The fewest powers beside the constant in the fit that is shown. */
  readonly shownPowers?: number;
  /** Every fit has at least this many points more than parameters. Default 0. */
  readonly sparePoints?: number;
}

/**
 * The fit of most weight against the temperature, with a `form` such as `E0 + b T^3 + k4 T^4`. Each of its
 * `parameters` is an average over all fits that have that term, with a `systematic`.
 */
export interface TemperatureFit extends Fields<typeof temperatureFit> {}
/** The schema of a stored `TemperatureFit`. */
export const temperatureFit = named<TemperatureFit>()({
  ...sizeFit.shape,
  /** The points that were fitted, coldest first, each with its distance above the curve in units of its error. */
  points: some(z.object({ temperature: number, value: lenient(estimate), residual: number })),
  /** The fitted form, from T = 0 to the highest temperature fitted. */
  curve: z.array(z.object({ temperature: number, value: number })),
});

export interface TemperatureSeries {
  readonly fit: TemperatureFit;
  /** For each term, the derivative of its parameter by the value at each temperature. */
  readonly influence: readonly (readonly number[])[];
  readonly warnings: readonly string[];
  readonly fits: WeighedFits;
}

/**
 * Takes T → 0 as the limit of the size 1/T. Points are in rising order of temperature, and outnumber the form's terms.
 * The fits take their weights from `like`, a series of the same form and temperatures, if there is one.
 */
export function fitTemperatures(
  points: readonly TemperaturePoint[],
  { terms, shownPowers, sparePoints }: TemperatureForm,
  like?: TemperatureSeries,
): TemperatureSeries {
  const bySize = points.map(({ temperature, value, sizeShift }) => ({
    size: Math.min(1 / temperature, Number.MAX_VALUE),
    value,
    shift: sizeShift,
  }));
  const own = weighFits(
    bySize.reverse(),
    { powers: Object.values(terms).slice(1), open: true },
    shownPowers,
    sparePoints,
  );
  const { weights, trials, shown } = like?.fits ?? own;
  const fits = { ...own, weights, shown: own.trials[trials.indexOf(shown)] };

  const powers = [0, ...shown.powers];
  const averages = powers.map((_, index) => average([withTerm(fits, index)], [1], index));
  const names = powers.map((power, index) => Object.keys(terms)[index] ?? `k${power}`);
  const plain = plainFit(fits);
  const fit = {
    ...plain,
    form: powers.map((power, index) => names[index] + (['', ' T'][power] ?? ` T^${power}`)).join(' + '),
    parameters: Object.fromEntries(names.map((name, index) => [name, averages[index].value])),
    points: plain.points
      .toReversed()
      .map(({ value, residual }, at) => ({ temperature: points[at].temperature, value, residual })),
    curve: plain.curve.map(({ inverseSize, value }) => ({ temperature: inverseSize, value })),
  };
  const influence = averages.map((found) => found.influence.toReversed());
  return { fit, influence, warnings: poorFitWarnings(fit, 'add lower temperatures'), fits };
}

/** The fits that have this many powers beside the constant, or more. */
function withTerm(fits: WeighedFits, index: number): WeighedFits {
  const has = (_: unknown, trial: number) => fits.trials[trial].powers.length >= index;
  return { ...fits, trials: fits.trials.filter(has), weights: normalized(fits.weights.filter(has)) };
}

/** Σ factor × the limit T → 0, over independent series that share their weights. Their truncation errors may cancel. */
export const sumOfLimits = (series: readonly TemperatureSeries[], factors: readonly number[]): Estimate =>
  average(
    series.map(({ fits }) => fits),
    factors,
  ).value;
