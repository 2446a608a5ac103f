import { estimateText } from '@magnon/definition';
import { combinedError } from '@magnon/fitting';
import type { Crossing } from './crossing.js';
import { difference, estimateOf, significance } from './linear.js';
import { placeOf, takeLimits, type Limits } from './limits.js';
import { OBSERVABLES } from './point.js';
import { meanSize, nameOf, type Pair, type Scan } from './scan.js';

/** What the crossings show. Only a `transition` has a critical value. */
export type Verdict = 'transition' | 'drift' | 'kosterlitz-thouless' | 'none' | 'unresolved';

export interface Judgement {
  readonly verdict: Verdict;
  readonly limits?: Limits;
  readonly warnings: readonly string[];
}

const SIGMAS = 3;

const KOSTERLITZ_THOULESS =
  'With an easy plane in two dimensions of space or space-time, order sets in by a Kosterlitz–Thouless transition. ' +
  'Its correlation length follows no power law, so it has no ν. Crossings near it only as a power of 1/ln L, so they ' +
  'are not extrapolated.';
const MERMIN_WAGNER =
  'By the theorem of Mermin and Wagner, an isotropic magnet in two dimensions has no transition at a temperature ' +
  'above zero. Its Binder ratios cross where the correlation length passes the size, which drifts to T = 0.';
const LOGARITHMS =
  'At d + z ≥ 4 the scaling has logarithmic corrections or worse. The fits do not follow them, and the errors do not ' +
  'include them.';
const STIFFNESS_ALONE =
  'No crossing of the Binder ratios is resolved, so the result rests on the stiffness alone; run longer.';

/** Decides whether the crossings show a transition, and if so takes their limits. */
export function judge(scan: Scan, pairs: readonly Pair[], crossings: readonly Crossing[], leftAt?: number): Judgement {
  const { vary, between, expectation } = scan;
  const [name, sign] = [nameOf(vary), Math.sign(between[0])];
  const without = (verdict: Verdict, ...warnings: string[]): Judgement => ({ verdict, warnings });
  if (expectation === 'kosterlitz-thouless') return without(expectation, KOSTERLITZ_THOULESS);

  const series = OBSERVABLES.map((own) => crossings.filter(({ observable }) => observable === own));
  const crossing = series.filter(({ length }) => length > 0);
  const theorem = expectation === 'no-order' ? [MERMIN_WAGNER] : [];
  if (crossing.length > 0 && crossing.every((own) => drifts(own, sign))) {
    const [first, last] = [0, -1].map((at) => estimateText(estimateOf(placeOf(crossing[0].at(at)!, sign))));
    const drift = `The crossings drift from ${name} = ${first} to ${last} with no sign of a limit, so they are no transition.`;
    return without('drift', drift, ...theorem);
  }
  if (theorem.length > 0) return without('drift', ...theorem);
  const outside = `There is no transition between ${name} = ${between.join(' and ')}`;
  if (leftAt !== undefined) return without('none', `${outside}: the crossing leaves that bracket at L = ${leftAt}.`);
  const [ofBinder, ofStiffness] = series;
  const largest = Math.max(...pairs.flat());
  if (!ofStiffness.some(({ sizes }) => sizes.includes(largest))) {
    return without(
      'unresolved',
      `The scaled stiffness of L = ${largest} is not seen to cross that of a smaller size, as it does at a critical ` +
        'point. Either there is none, or the run is too short.',
    );
  }

  const limits = takeLimits(crossings, sign);
  if (!limits)
    return without('unresolved', 'Too few crossings are resolved to take a limit; run longer, or add sizes.');
  const { critical } = limits;
  if (Math.max(between[0] - critical.mean, critical.mean - between[1]) > SIGMAS * combinedError(critical))
    return without('none', `${outside}: the crossings lead to ${estimateText(critical)}, outside that bracket.`);
  const doubts = [expectation === 'logarithms' && LOGARITHMS, ofBinder.length === 0 && STIFFNESS_ALONE];
  return { verdict: 'transition', limits, warnings: [...doubts.filter((doubt) => doubt !== false), ...limits.warnings] };
}

/**
 * Whether the crossings of one observable, in rising order of size, still move clearly from the middle pair to a later
 * one, and have slowed down less since the first than a shift in 1/L would.
 */
function drifts(crossings: readonly Crossing[], sign: number): boolean {
  if (crossings.length < 3) return false;
  const at = Math.floor((crossings.length - 1) / 2);
  const stepOf = (from: Crossing, to: Crossing) => {
    const step = difference(placeOf(to, sign), placeOf(from, sign));
    return { step, slope: step.mean / (1 / meanSize(from.sizes) - 1 / meanSize(to.sizes)) };
  };
  const early = stepOf(crossings[0], crossings[at]);
  const [late] = crossings
    .slice(at + 1)
    .map((crossing) => stepOf(crossings[at], crossing))
    .sort((left, right) => significance(right.step) - significance(left.step));
  return significance(late.step) > SIGMAS && late.slope / early.slope > 1;
}
