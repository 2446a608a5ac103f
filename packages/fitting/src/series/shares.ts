import { linearFit } from '@magnon/statistics';
import { aroundExponent, inversePower } from './fits.js';
import { withNextPower, type SizeForm } from './form.js';

export interface SizeCost {
  readonly size: number;
  /** The variance of the value times the work spent on it, in any unit. */
  readonly cost: number;
}

/** The part of the time that is spread evenly, so that every size tests the form. */
const EVEN_PART = 0.25;
/** The shares hardly depend on a free exponent, so they are planned for this one. */
const TYPICAL_EXPONENT = 1.5;
const ITERATIONS = 200;

/**
 * The shares of the time, adding up to 1, that make the error of the limit least. An open form is planned for one
 * term more than it starts with, since that fit has much of the weight in the average.
 *
 * The limit is Σ a_i y_i, with variance Σ a_i² cost_i/t_i, which is least for t_i ∝ |a_i| √cost_i. The influences a_i
 * depend on the times in turn, so the two are iterated.
 */
export function sharesOf(costs: readonly SizeCost[], form: SizeForm): number[] {
  const basis = basisOf(form).slice(0, costs.length);
  const x = costs.map(({ size }) => size);
  let shares = costs.map(() => 1 / costs.length);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const errors = costs.map(({ cost }, index) => Math.sqrt(cost / shares[index]));
    const [influences] = linearFit({ x, y: x.map(() => 0), errors }, basis).influence;
    const wanted = influences.map((influence, index) => Math.abs(influence) * Math.sqrt(costs[index].cost));
    const total = wanted.reduce((sum, share) => sum + share, 0);
    shares = wanted.map((share) => ((1 - EVEN_PART) * share) / total + EVEN_PART / costs.length);
  }
  return shares;
}

const basisOf = (form: SizeForm) =>
  form === 'free'
    ? aroundExponent(TYPICAL_EXPONENT)
    : [0, ...(form.open ? withNextPower(form.powers) : form.powers)].map(inversePower);
