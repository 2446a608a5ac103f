import { chiSquaredTail, linearFit, type Estimate, type LinearFit } from '@magnon/statistics';

/** A quantity at one size. A value's `systematic` loosens its hold on a fit, and is carried into the limit's. */
export interface SizePoint {
  readonly size: number;
  readonly value: Estimate;
  /** The covariance of the value with those at other sizes, by their sizes. Either point of a pair may give it. */
  readonly covariance?: Readonly<Partial<Record<number, number>>>;
  /** A correction that is estimated but not applied. What the corrections would do to the limit is a systematic error. */
  readonly shift?: number;
}

/** How well a fit follows its points. */
export type Quality = Readonly<Pick<LinearFit, 'chiSquared' | 'degreesOfFreedom' | 'probability'>>;

/** One form fitted to one set of points. */
export interface Trial extends Quality {
  readonly points: readonly SizePoint[];
  /** Those of 1/L beside the constant. */
  readonly powers: readonly number[];
  readonly formula: string;
  /** By their names in the formula, and in its order. `c` is the limit. */
  readonly parameters: Readonly<Record<string, Estimate>>;
  /** For the limit and each coefficient, its derivative by the value at each point. */
  readonly influence: readonly (readonly number[])[];
  readonly model: (size: number) => number;
}

/** The exponents that a free fit may take. Without a lower bound, flat data would allow any limit. */
export const EXPONENTS = { lowest: 0.5, highest: 8, steps: 200 };
/** The error of a free fit is that which covers this many σ of its lopsided profile. */
const PROFILE_SIGMAS = 2;

/** Fits c + Σ b_p/L^p. */
export function fitPowers(points: readonly SizePoint[], powers: readonly number[]): Trial {
  const { parameters, covariance, ...fit } = solve(points, [0, ...powers].map(inversePower));
  const names = ['c', ...powers.map((_, index) => (powers.length > 1 ? `b${index + 1}` : 'b'))];
  const terms = powers.map((power, index) => `${names[index + 1]}/L${power === 1 ? '' : `^${power}`}`);
  return {
    ...fit,
    points,
    powers,
    formula: ['c', ...terms].join(' + '),
    parameters: Object.fromEntries(
      names.map((name, index) => [
        name,
        { mean: parameters[index], error: Math.sqrt(covariance[index][index]) },
      ]),
    ),
    model: (size) =>
      powers.reduce((sum, power, at) => sum + parameters[at + 1] / size ** power, parameters[0]),
  };
}

type Term = (size: number) => number;

/** The term 1/L^power. */
export const inversePower =
  (power: number): Term =>
  (size) =>
    size ** -power;

/** The terms of c + b/L^a, to first order around one a. */
export const aroundExponent = (exponent: number): Term[] => [
  inversePower(0),
  inversePower(exponent),
  (size) => size ** -exponent * Math.log(size),
];

/** Both errors of a value in quadrature. They set its weight in a fit. */
export const combinedError = ({ error, systematic = 0 }: Estimate): number => Math.hypot(error, systematic);

/** The covariance matrix of the points, with the square of `errorOf` each on its diagonal. */
export const covarianceOf = (
  points: readonly SizePoint[],
  errorOf: (value: Estimate) => number,
): number[][] =>
  points.map((row) =>
    points.map((column) =>
      row === column
        ? errorOf(row.value) ** 2
        : (row.covariance?.[column.size] ?? column.covariance?.[row.size] ?? 0),
    ),
  );

const solve = (points: readonly SizePoint[], terms: readonly Term[]): LinearFit =>
  linearFit(
    {
      x: points.map(({ size }) => size),
      y: points.map(({ value }) => value.mean),
      ...(points.some(({ covariance }) => covariance)
        ? { covariance: covarianceOf(points, combinedError) }
        : { errors: points.map(({ value }) => combinedError(value)) }),
    },
    terms,
  );

/**
 * Fits c + b/L^a to three points or more, by a linear fit at each a of a fine grid. The errors come from the whole
 * profile of χ²: a small a allows a distant c, which the covariance at the minimum does not show.
 */
export function fitFreeExponent(points: readonly SizePoint[]): Trial {
  const { lowest, highest, steps } = EXPONENTS;
  const at = (exponent: number) => ({ exponent, ...fitPowers(points, [exponent]) });
  const scan = (from: number, to: number) =>
    Array.from({ length: steps + 1 }, (_, step) => at(from * (to / from) ** (step / steps)));
  const lowestOf = (trials: ReturnType<typeof scan>) =>
    trials.reduce((best, trial) => (trial.chiSquared < best.chiSquared ? trial : best));

  // The second scan resolves the minimum however precise the data are.
  const coarse = scan(lowest, highest);
  const reach = lowestOf(coarse).chiSquared + PROFILE_SIGMAS ** 2;
  const first = coarse.findIndex(({ chiSquared }) => chiSquared <= reach);
  const last = coarse.findLastIndex(({ chiSquared }) => chiSquared <= reach);
  const fine = scan(coarse[Math.max(first - 1, 0)].exponent, coarse[Math.min(last + 1, steps)].exponent);
  const best = lowestOf(fine);

  const profile = (read: (trial: typeof best) => Estimate): Estimate => {
    const { mean } = read(best);
    const distances = fine.map((trial) => {
      const room = PROFILE_SIGMAS ** 2 - (trial.chiSquared - best.chiSquared);
      return room < 0 ? 0 : Math.abs(read(trial).mean - mean) + read(trial).error * Math.sqrt(room);
    });
    return { mean, error: Math.max(...distances) / PROFILE_SIGMAS };
  };
  const degreesOfFreedom = points.length - 3;
  return {
    ...best,
    formula: 'c + b/L^a',
    parameters: {
      c: profile(({ parameters }) => parameters.c),
      b: profile(({ parameters }) => parameters.b),
      a: profile(({ exponent }) => ({ mean: exponent, error: 0 })),
    },
    influence: solve(points, aroundExponent(best.exponent)).influence,
    degreesOfFreedom,
    probability: chiSquaredTail(best.chiSquared, degreesOfFreedom),
  };
}
