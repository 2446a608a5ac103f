import { InputError } from '@magnon/lattice';
import { linearFit, type Estimate } from '@magnon/statistics';
import { estimate, named, number, numbers, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { average } from './average.js';
import { EXPONENTS, type SizePoint, type Trial } from './fits.js';
import { poorFitWarnings } from './plain.js';
import { criterionOf, weightsOf } from './select.js';

/** A value at one size, in one of several series that have the same limit. */
export interface SeriesPoint {
  readonly series: string;
  readonly size: number;
  readonly value: number;
}

/** The corrections L^−`offset` × (b₁/L^ω + b₂/L^2ω + …), with at most this many `terms`. */
export interface CommonForm {
  readonly offset: number;
  readonly terms: number;
}

/** One fit of c + Σ b/L^p to several series, each with coefficients of its own. */
export interface CommonFit extends Fields<typeof commonFit> {}
/** The schema of a stored `CommonFit`. */
export const commonFit = named<CommonFit>()({
  limit: estimate,
  powers: numbers,
  /** Those of the powers, by series. A series may have only the first few. */
  coefficients: z.record(z.string(), numbers),
  smallestSize: number,
  chiSquared: number,
  degreesOfFreedom: number,
});

/** What `commonLimit` gives, in the units of its points. */
export interface CommonLimit {
  readonly value: Required<Estimate>;
  /** The fit of most weight. Its own limit need not equal the average. */
  readonly fit: CommonFit;
  readonly warnings: readonly string[];
}

/** The exponents ω, evenly spread in ln ω. A larger one would only do what dropping the smallest size does. */
const OMEGA = { lowest: EXPONENTS.lowest, highest: 2, steps: 8 };

/** The limit, one coefficient and ω. */
const FEWEST_POINTS = 3;

/** Whether one of the series is long enough for `commonLimit`. */
export const hasCommonLimit = (points: readonly SeriesPoint[]): boolean =>
  points.some((own) => points.filter(({ series }) => series === own.series).length >= FEWEST_POINTS);

/**
 * The limit that several series share, if each has corrections of this form with one unknown ω. It is the usual average
 * over each series' number of terms and the smallest size, and over ω too.
 * `covariance` is that of the points.
 */
export function commonLimit(
  given: readonly SeriesPoint[],
  covariance: readonly (readonly number[])[],
  { offset, terms: mostTerms }: CommonForm,
): CommonLimit {
  if (!hasCommonLimit(given))
    throw new InputError(`A common limit needs a series with at least ${FEWEST_POINTS} points.`);
  // `average` tells points apart by their sizes, which repeat here, so each gets its place in `given` as its size.
  const points = [...given.keys()]
    .sort((left, right) => given[left].size - given[right].size)
    .map((at) => ({
      size: at,
      value: { mean: given[at].value, error: Math.sqrt(covariance[at][at]) },
      covariance: { ...covariance[at] },
    }));
  const ranges = [...new Set(given.map(({ size }) => size))].map((smallest) =>
    points.filter(({ size: at }) => given[at].size >= smallest),
  );
  const trials = Array.from({ length: OMEGA.steps + 1 }).flatMap((_, step) => {
    const omega = OMEGA.lowest * (OMEGA.highest / OMEGA.lowest) ** (step / OMEGA.steps);
    const powers = Array.from({ length: mostTerms }, (_, order) => offset + (order + 1) * omega);
    return ranges.flatMap((range) =>
      choicesOfTerms(
        range.map(({ size: at }) => given[at].series),
        powers,
      ).map((terms) => fitTogether(given, covariance, range, terms)),
    );
  });

  const shown = trials.reduce((best, trial) => (criterionOf(trial) < criterionOf(best) ? trial : best));
  const weights = weightsOf(trials.map(criterionOf));
  // One degree of freedom goes to ω.
  const isTested = trials.some(({ degreesOfFreedom }) => degreesOfFreedom > 1);
  return {
    value: average([{ points, trials, weights, shown, fixed: false }], [1]).value,
    fit: shown.plain,
    warnings: [
      ...poorFitWarnings({ ...shown, form: shown.formula }, 'try larger sizes'),
      ...(isTested
        ? []
        : ['With its exponent ω, the fit has as many parameters as points, so nothing tests it; add sizes.']),
    ],
  };
}

interface Term {
  readonly name: string;
  readonly power: number;
}

/**
 * Each way to give every series its first few powers. `series` has that of each point. A degree of freedom must be left,
 * since ω is a parameter too.
 */
function choicesOfTerms(series: readonly string[], powers: readonly number[]): Term[][] {
  let choices: Term[][] = [[]];
  for (const name of new Set(series)) {
    const own = powers
      .slice(0, series.filter((other) => other === name).length)
      .map((power) => ({ name, power }));
    choices = choices.flatMap((terms) => own.map((_, last) => [...terms, ...own.slice(0, last + 1)]));
  }
  return choices.filter(({ length }) => length + 1 < series.length);
}

function fitTogether(
  given: readonly SeriesPoint[],
  covariance: readonly (readonly number[])[],
  points: readonly SizePoint[],
  terms: readonly Term[],
): Trial & { readonly plain: CommonFit } {
  const x = points.map(({ size }) => size);
  const names = [...new Set(terms.map(({ name }) => name))];
  const powers = [...new Set(terms.map(({ power }) => power))].sort((left, right) => left - right);
  const fit = linearFit(
    { x, y: x.map((at) => given[at].value), covariance: x.map((row) => x.map((at) => covariance[row][at])) },
    [
      () => 1,
      ...terms.map(
        (term) => (at: number) => Number(given[at].series === term.name) / given[at].size ** term.power,
      ),
    ],
  );
  const { parameters, chiSquared, degreesOfFreedom } = fit;
  const limit = { mean: parameters[0], error: Math.sqrt(fit.covariance[0][0]) };
  const coefficients = Object.fromEntries(
    names.map((name) => [name, parameters.slice(1).filter((_, at) => terms[at].name === name)]),
  );
  const plain = { limit, powers, coefficients, smallestSize: given[x[0]].size, chiSquared, degreesOfFreedom };
  const formula = ['c', ...powers.map((power) => `b/L^${power.toFixed(2)}`)].join(' + ');
  const model = (at: number) => commonValue(plain, given[at].series, given[at].size);
  return { ...fit, points, powers, formula, parameters: { c: limit }, model, plain };
}

/** The value of a fit for one of its series at a size. */
export const commonValue = (
  { limit, powers, coefficients }: CommonFit,
  series: string,
  size: number,
): number =>
  coefficients[series].reduce((sum, coefficient, at) => sum + coefficient / size ** powers[at], limit.mean);
