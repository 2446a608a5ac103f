import type { Estimate } from '@magnon/statistics';
import { averageParameter } from './average.js';
import type { Influenced, SizePoint, Trial } from './fits.js';
import { weighFits, weightOf, type WeighedFits } from './select.js';

/** A quantity at one temperature. Points must be independent. */
export interface TemperaturePoint {
  readonly temperature: number;
  readonly value: Estimate;
  /** What is thought to remain between the value and that of the infinite lattice. */
  readonly sizeShift: number;
}

/** A power series in T. */
export interface SeriesForm {
  /** The parameters that every fit has, by name, with their powers of T in rising order from 0. */
  readonly terms: Readonly<Record<string, number>>;
  /** The fewest powers beside the constant in the fit that is shown. */
  readonly shownPowers?: number;
}

/** The fit of most weight against the temperature, as plain data. */
export interface TemperatureFit {
  /** Such as `E0 + b T^3 + k4 T^4`. */
  readonly form: string;
  /** By their names in the form. Those of the leading terms are averages over all fits, with a `systematic`. */
  readonly parameters: Readonly<Record<string, Estimate>>;
  readonly chiSquared: number;
  readonly degreesOfFreedom: number;
  /** The chance of a χ² at least this large if the form is right. */
  readonly probability: number;
  /** Its part in the average over all fits. */
  readonly weight?: number;
  /** The points that were fitted, coldest first, each with its distance above the curve in units of its error. */
  readonly points: readonly { temperature: number; value: Estimate; residual: number }[];
  /** The fitted form, from T = 0 to the highest temperature fitted. */
  readonly curve: readonly { readonly temperature: number; readonly value: number }[];
}

const CURVE_STEPS = 50;

/** Points in rising order of temperature as a series in the size 1/T, which therefore has the opposite order. */
export const bySize = (points: readonly TemperaturePoint[]): SizePoint[] =>
  points.map(({ temperature, value }) => ({ size: 1 / temperature, value })).reverse();

/** Every fit of a form. Points are in rising order of temperature, and outnumber its terms. */
export const weighSeries = (points: readonly TemperaturePoint[], form: SeriesForm): WeighedFits =>
  weighFits(bySize(points), { powers: Object.values(form.terms).slice(1), open: true }, form.shownPowers);

/** Adds to a systematic error how far the value moves if every point moves by its `sizeShift`. */
export function withSizeShift(value: Influenced, sizeShifts: readonly number[]): Estimate {
  const { mean, error, systematic = 0, influence } = value;
  const shift = influence.reduce((sum, weight, at) => sum + weight * sizeShifts[at], 0);
  return { mean, error, systematic: Math.hypot(systematic, shift) };
}

/** The `sizeShift` of each point, in the order of `bySize`. */
export const sizeShiftsOf = (points: readonly TemperaturePoint[]): number[] =>
  points.map(({ sizeShift }) => sizeShift).reverse();

/** The averages of a form's parameters over the `fits` of these points, beside the fit of most weight. */
export function fitSeries(
  points: readonly TemperaturePoint[],
  form: SeriesForm,
  fits: WeighedFits,
): TemperatureFit {
  const { shown } = fits;
  const leading = Object.keys(form.terms);
  const powers = [0, ...shown.powers];
  const names = powers.map((power, index) => leading[index] ?? `k${power}`);
  const estimates = Object.values(shown.parameters).map((own, index) =>
    index < leading.length ? withSizeShift(averageParameter(fits, index), sizeShiftsOf(points)) : own,
  );
  return {
    form: powers.map((power, index) => names[index] + (['', ' T'][power] ?? ` T^${power}`)).join(' + '),
    parameters: Object.fromEntries(names.map((name, index) => [name, estimates[index]])),
    ...weightOf(fits),
    ...curveOf(points.slice(0, shown.points.length), shown),
  };
}

function curveOf(fitted: readonly TemperaturePoint[], trial: Trial) {
  const { model, chiSquared, degreesOfFreedom, probability } = trial;
  return {
    chiSquared,
    degreesOfFreedom,
    probability,
    points: fitted.map(({ temperature, value }) => ({
      temperature,
      value,
      residual: (value.mean - model(1 / temperature)) / value.error,
    })),
    curve: Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const temperature = (fitted[fitted.length - 1].temperature * step) / CURVE_STEPS;
      return { temperature, value: model(1 / temperature) };
    }),
  };
}
