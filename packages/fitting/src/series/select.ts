import { sum } from '@magnon/statistics';
import { fitFreeExponent, fitPowers, type Quality, type SizePoint, type Trial } from './fits.js';
import { withNextPower, type SizeForm } from './form.js';

/** A form, or corrections that fall faster than any power, so that only constants are fitted. */
export type Convergence = SizeForm | 'exponential';

/** Every fit of a series that its limit rests on. */
export interface WeighedFits {
  /** In rising order of size. Each trial fits the last few of them. */
  readonly points: readonly SizePoint[];
  readonly trials: readonly Trial[];
  /** Of the trials. They add up to 1. */
  readonly weights: readonly number[];
  /** The fit to show and to judge: that of most weight among those with a degree of freedom. */
  readonly shown: Trial;
  /** Whether the form was fixed, so that `shown` is its fit to all points, and gives the value. */
  readonly fixed: boolean;
}

/** A χ² less likely than this is a poor fit. */
export const POOR_FIT = 0.01;
/**
 * The χ² that a parameter or a dropped size costs. Akaike's 2 makes errors needlessly large, and from 5 on a term that
 * is lost in the noise is too often taken to be absent. `npm run validate -- coverage` checks the choice.
 */
const PENALTY = 3;
/** The most terms beyond those of the form. More would follow the small sizes, and no longer improve the limit. */
const FURTHER_TERMS = 2;

/** The fewest sizes that fix a form's parameters. */
export const countParameters = (form: Convergence): number =>
  form === 'free' ? 3 : form === 'exponential' ? 1 : form.powers.length + 1;

/** Whether the data reject a fit. */
export const isPoor = ({ degreesOfFreedom, probability }: Quality): boolean =>
  degreesOfFreedom > 0 && probability < POOR_FIT;

/** The factor on the errors of a fit: √(χ²/dof) if it is poor. */
export const wideningOf = (fit: Quality): number =>
  isPoor(fit) ? Math.sqrt(fit.chiSquared / fit.degreesOfFreedom) : 1;

/** −2 ln weight, up to a constant: parameters and dropped sizes add up to all points less the degrees of freedom. */
export const criterionOf = ({ chiSquared, degreesOfFreedom }: Omit<Quality, 'probability'>): number =>
  chiSquared - PENALTY * degreesOfFreedom;

/**
 * Fits a form, and its continuations by further powers, from every smallest size that leaves enough points. A fit
 * weighs exp[−(χ² + PENALTY × (parameters + dropped sizes))/2]. Points are in rising order, and fix the form.
 * The fit to show has at least `shownPowers`, and the further terms count from there. Every fit has at least `spare`
 * points more than parameters.
 */
export function weighFits(
  points: readonly SizePoint[],
  form: Convergence,
  shownPowers = 0,
  spare = 0,
): WeighedFits {
  const fixed = typeof form === 'object' && !form.open;
  const ranges = (parameters: number) =>
    points.slice(parameters - 1 + spare).map((_, first) => points.slice(first));
  const trials =
    form === 'free'
      ? ranges(countParameters(form)).map(fitFreeExponent)
      : (form === 'exponential'
          ? [[]]
          : continuations(form.powers, FURTHER_TERMS + Math.max(shownPowers - form.powers.length, 0))
        ).flatMap((powers) => ranges(powers.length + 1).map((range) => fitPowers(range, powers)));

  const criteria = trials.map(criterionOf);
  const tested = trials.map(({ degreesOfFreedom, powers }, at) =>
    degreesOfFreedom > 0 && powers.length >= shownPowers ? criteria[at] : Infinity,
  );
  const shown = trials[fixed ? 0 : tested.indexOf(Math.min(...tested))];
  return { points, trials, weights: weightsOf(criteria), shown, fixed };
}

/** The powers, and those with each number of further terms. */
export const continuations = (powers: readonly number[], further = FURTHER_TERMS): (readonly number[])[] => [
  powers,
  ...(further > 0 ? continuations(withNextPower(powers), further - 1) : []),
];

/** The weights of fits with these values of `criterionOf`. They add up to 1. */
export function weightsOf(criteria: readonly number[]): number[] {
  const least = Math.min(...criteria);
  return normalized(criteria.map((criterion) => Math.exp((least - criterion) / 2)));
}

/** The values as parts of their sum. */
export function normalized(values: readonly number[]): number[] {
  const total = sum(values);
  return values.map((value) => value / total);
}
