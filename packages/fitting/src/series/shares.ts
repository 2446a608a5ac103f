import { linearFit } from '@magnon/statistics';
import { aroundExponent, inversePower } from './fits.js';
import type { SizeForm } from './form.js';
import { continuations, criterionOf, normalized } from './select.js';

export interface SizeCost {
  readonly size: number;
  /** The variance of the value times the work spent on it, in any unit. */
  readonly cost: number;
}

/** The part of the time that is spread evenly, so that every size tests the form. */
const EVEN_PART = 0.1;
/** The shares hardly depend on a free exponent, so they are planned for this one. */
const TYPICAL_EXPONENT = 1.5;
const ITERATIONS = 30;

/**
 * The shares of the time, adding up to 1, that make the error of the limit least. Sizes are in rising order. Without a
 * form, or with too few sizes for it, they make the sum of the values' variances least. With a `term` from 1 on, they serve
 * that coefficient of the form in place of the limit.
 *
 * The error of a limit comes from all the fits of its average, so this lowers Σ w ln σ² over them, with the weights w
 * that they have if χ² is as expected. A fit's limit is Σ a_i y_i, with σ² = Σ a_i² cost_i/t_i, so the best times are
 * t_i ∝ √(cost_i Σ w a_i²/σ²). The influences a_i depend on the times in turn, and the two are iterated.
 */
export function sharesOf(costs: readonly SizeCost[], form?: SizeForm, term = 0): number[] {
  const bases = form ? basesOf(form).filter(({ length }) => length <= costs.length) : [];
  if (bases.length === 0) return normalized(costs.map(({ cost }) => Math.sqrt(cost)));
  let shares = costs.map(() => 1 / costs.length);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const needs = costs.map(() => 0);
    for (const basis of bases) {
      for (let first = 0; first + basis.length <= costs.length; first++) {
        const x = costs.slice(first).map(({ size }) => size);
        const errors = x.map((_, at) => Math.sqrt(costs[first + at].cost / shares[first + at]));
        const { influence, covariance, degreesOfFreedom } = linearFit(
          { x, y: x.map(() => 0), errors },
          basis,
        );
        const weight = Math.exp(-criterionOf({ chiSquared: degreesOfFreedom, degreesOfFreedom }) / 2);
        influence[term].forEach((a, at) => (needs[first + at] += (weight * a ** 2) / covariance[term][term]));
      }
    }
    const wanted = normalized(needs.map((need, at) => Math.sqrt(need * costs[at].cost)));
    shares = wanted.map((share) => (1 - EVEN_PART) * share + EVEN_PART / costs.length);
  }
  return shares;
}

const basesOf = (form: SizeForm) =>
  form === 'free'
    ? [aroundExponent(TYPICAL_EXPONENT)]
    : continuations(form.powers).map((powers) => [0, ...powers].map(inversePower));
