import { fitFreeExponent, fitPowers, type SizePoint, type Trial } from './fits.js';
import { withNextPower, type PowerForm, type SizeForm } from './form.js';

/** A fit, and those that its systematic error compares it with: the next term, and no smallest size. */
export interface Choice {
  readonly chosen: Trial;
  readonly alternatives: readonly Trial[];
}

/** A χ² less likely than this is a poor fit. */
export const POOR_FIT = 0.01;
/** A term is added if it lowers χ² by this much, which is 2σ. */
const WORTHWHILE_GAIN = 4;
/** More terms than this follow the small sizes, and no longer improve the limit. */
const MOST_TERMS = 4;

/** The fewest sizes that fix a form's parameters. */
export const countParameters = (form: SizeForm): number => (form === 'free' ? 3 : form.powers.length + 1);

/** Fits points in rising order of size. A form that leaves the choice to the data sheds small sizes until it fits. */
export function chooseFit(points: readonly SizePoint[], form: SizeForm): Choice {
  const whole = fitAll(points, form);
  if (form !== 'free' && !form.open) return whole;
  let choice = whole;
  for (let first = 1; choice.chosen.probability < POOR_FIT; first++) {
    if (points.length - first <= countParameters(form)) return whole;
    choice = fitAll(points.slice(first), form);
  }
  return choice;
}

function fitAll(points: readonly SizePoint[], form: SizeForm): Choice {
  const larger = points.slice(1);
  if (form === 'free') {
    return {
      chosen: fitFreeExponent(points),
      alternatives: larger.length < 3 ? [] : [fitFreeExponent(larger)],
    };
  }
  const powers = supportedPowers(points, form);
  const chosen = fitPowers(points, powers);
  if (chosen.degreesOfFreedom === 0) return { chosen, alternatives: [] };
  return { chosen, alternatives: [fitPowers(points, withNextPower(powers)), fitPowers(larger, powers)] };
}

/** Adds terms while the fit is poor or the next one is significant, and always leaves a degree of freedom. */
function supportedPowers(points: readonly SizePoint[], { powers, open }: PowerForm): readonly number[] {
  const longer = withNextPower(powers);
  if (!open || longer.length > MOST_TERMS || points.length < longer.length + 2) return powers;
  const { chiSquared, probability } = fitPowers(points, powers);
  const gain = chiSquared - fitPowers(points, longer).chiSquared;
  return probability < POOR_FIT || gain > WORTHWHILE_GAIN
    ? supportedPowers(points, { powers: longer, open })
    : powers;
}
