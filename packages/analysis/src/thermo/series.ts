import { linearFit, type Estimate, type LinearFit } from '@magnon/statistics';
import { POOR_FIT } from '../scaling/select.js';

/** A quantity at one temperature. Points must be independent. */
export interface TemperaturePoint {
  readonly temperature: number;
  readonly value: Estimate;
  /** What is thought to remain between the value and that of the infinite lattice. */
  readonly sizeShift: number;
}

/** A power series in T. */
export interface SeriesForm {
  /** The parameters that every fit has, by name, with their powers of T in rising order. */
  readonly terms: Readonly<Record<string, number>>;
  /** The most corrections, each one power higher than the last term. */
  readonly mostCorrections: number;
  /** The highest temperature to fit, over the lowest, unless that leaves too few points. Default: no limit. */
  readonly reach?: number;
}

/** A fit against the temperature, as plain data. */
export interface TemperatureFit {
  /** Such as `E0 + b T^3 + k4 T^4`. */
  readonly form: string;
  /** By their names in the form. Those of the leading terms have a `systematic`. */
  readonly parameters: Readonly<Record<string, Estimate>>;
  readonly chiSquared: number;
  readonly degreesOfFreedom: number;
  /** The chance of a χ² at least this large if the form is right. */
  readonly probability: number;
  /** The points that were fitted, coldest first, each with its distance above the curve in units of its error. */
  readonly points: readonly { temperature: number; value: Estimate; residual: number }[];
  /** The fitted form, from T = 0 to the highest temperature fitted. */
  readonly curve: readonly { readonly temperature: number; readonly value: number }[];
}

/** The powers of T, and how many of the coldest points they are fitted to. */
export interface SeriesChoice {
  readonly powers: readonly number[];
  readonly count: number;
}

/** A term is added if it lowers χ² by this much, which is 2σ. */
const WORTHWHILE_GAIN = 4;
const CURVE_STEPS = 50;

const withNextTerm = (powers: readonly number[]): number[] => [...powers, powers[powers.length - 1] + 1];

export function solveSeries(points: readonly TemperaturePoint[], { powers, count }: SeriesChoice): LinearFit {
  const used = points.slice(0, count);
  return linearFit(
    {
      x: used.map(({ temperature }) => temperature),
      y: used.map(({ value }) => value.mean),
      errors: used.map(({ value }) => value.error),
    },
    powers.map((power) => (temperature) => temperature ** power),
  );
}

/**
 * The widest range of temperatures that the form describes, with the fewest corrections: a fit holds if its χ² is
 * acceptable and the next term is not significant. If none does, the narrowest and longest is taken. Points are in
 * rising order, and outnumber the form's terms.
 */
export function chooseSeries(points: readonly TemperaturePoint[], form: SeriesForm): SeriesChoice {
  const leading = Object.values(form.terms);
  const within = points.filter(
    ({ temperature }) => temperature <= (form.reach ?? Infinity) * points[0].temperature,
  );
  const widest = Math.min(points.length, Math.max(within.length, leading.length + form.mostCorrections + 1));
  let choice = { powers: leading, count: widest };
  for (let count = widest; count > leading.length; count--) {
    const most = Math.min(leading.length + form.mostCorrections, count - 1);
    for (let powers = leading; powers.length <= most; powers = withNextTerm(powers)) {
      choice = { powers, count };
      const { chiSquared, probability } = solveSeries(points, choice);
      const gain = chiSquared - solveSeries(points, { powers: withNextTerm(powers), count }).chiSquared;
      if (probability >= POOR_FIT && gain <= WORTHWHILE_GAIN) return choice;
    }
  }
  return choice;
}

/**
 * The error from cutting a series short, for anything that is `read` from its fit: the larger of the shifts from adding
 * the next term and from leaving out the hottest point. Both can be small by chance, and a term that is lost in the
 * noise is not thereby absent, so it is at least half the error that the next term adds.
 */
export function truncationError(
  { powers, count }: SeriesChoice,
  read: (choice: SeriesChoice) => Estimate,
): number {
  const { mean, error } = read({ powers, count });
  const longer = read({ powers: withNextTerm(powers), count });
  const narrower = read({ powers, count: count - 1 });
  const added = Math.sqrt(Math.max(longer.error ** 2 - error ** 2, 0));
  return Math.max(Math.abs(longer.mean - mean), Math.abs(narrower.mean - mean), added / 2);
}

/** One parameter of a fit, with its statistical error. */
export function parameterOf({ parameters, covariance }: LinearFit, index: number): Estimate {
  return { mean: parameters[index], error: Math.sqrt(covariance[index][index]) };
}

/** How far a parameter moves if every point moves by its `sizeShift`. */
export const sizeShiftOf = (points: readonly TemperaturePoint[], fit: LinearFit, index: number): number =>
  fit.influence[index].reduce((sum, weight, at) => sum + weight * points[at].sizeShift, 0);

/** Fits points in rising order of temperature. A systematic error adds truncation and size in quadrature. */
export function fitSeries(
  points: readonly TemperaturePoint[],
  form: SeriesForm,
  choice = chooseSeries(points, form),
): TemperatureFit {
  const { powers, count } = choice;
  const fit = solveSeries(points, choice);
  const { chiSquared, degreesOfFreedom, probability, residuals } = fit;
  const widening = probability < POOR_FIT ? Math.sqrt(chiSquared / degreesOfFreedom) : 1;

  const leading = Object.keys(form.terms);
  const names = powers.map((power, index) => leading[index] ?? `k${power}`);
  const estimateOf = (index: number): Estimate => {
    const { mean, error } = parameterOf(fit, index);
    const estimate = { mean, error: widening * error };
    if (index >= leading.length) return estimate;
    const truncation = truncationError(choice, (other) => parameterOf(solveSeries(points, other), index));
    return { ...estimate, systematic: Math.hypot(truncation, sizeShiftOf(points, fit, index)) };
  };
  return {
    form: powers.map((power, index) => names[index] + (['', ' T'][power] ?? ` T^${power}`)).join(' + '),
    parameters: Object.fromEntries(names.map((name, index) => [name, estimateOf(index)])),
    chiSquared,
    degreesOfFreedom,
    probability,
    points: residuals.map((residual, at) => ({
      temperature: points[at].temperature,
      value: points[at].value,
      residual,
    })),
    curve: Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const temperature = (points[count - 1].temperature * step) / CURVE_STEPS;
      const terms = powers.map((power, index) => fit.parameters[index] * temperature ** power);
      return { temperature, value: terms.reduce((sum, term) => sum + term, 0) };
    }),
  };
}
