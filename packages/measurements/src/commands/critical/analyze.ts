import type { Findings } from '@magnon/driver';
import { combinedError, type CommonFit } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import { distinct } from '../../shared/planning/sizes.js';
import { warningsOf } from '../../shared/estimators/derived.js';
import { crossingOf, type Crossing } from './crossing.js';
import { clearPoints } from './curve.js';
import { placeOf, reciprocal } from './limits.js';
import { combine, estimateOf } from './linear.js';
import type { Observable, Point } from './point.js';
import { pairsOf, type Scan, type Varied } from './scan.js';
import { curvesOf } from './shape.js';
import { judge, type Verdict } from './verdict.js';

/** Where the curves of two sizes meet. */
export interface CriticalCrossing {
  readonly observable: Observable;
  readonly sizes: readonly number[];
  /** That of g or β. */
  readonly value: Estimate;
  /** The observable there. */
  readonly height: Estimate;
  /** 1/ν from the slopes of these two sizes. */
  readonly inverseExponent?: Estimate;
}

/** The result of `critical`. */
export interface CriticalResult extends Findings {
  readonly vary: Varied;
  readonly verdict: Verdict;
  /** g_c in units of J, or β_c in units of 1/J. */
  readonly critical?: Estimate;
  /** 1/β_c. */
  readonly temperature?: Estimate;
  /** ν. */
  readonly exponent?: Estimate;
  readonly crossings: readonly CriticalCrossing[];
  readonly extrapolation?: CommonFit;
  /** The fit of 1/ν. */
  readonly exponentExtrapolation?: CommonFit;
  readonly sizes: readonly {
    readonly size: number;
    readonly points: readonly Pick<Point, 'value' | Observable>[];
    /** The checks that the bins of any of its points have failed. */
    readonly failed: readonly string[];
  }[];
}

/** The error of 1/ν gives that of ν only if it is this many times smaller than the value. */
const EXPONENT_SIGMAS = 4;

/** The crossings of the points' curves, and what they show. `leftAt` is that of the plan's notes. */
export function analyzeCritical(scan: Scan, points: readonly Point[], leftAt?: number): CriticalResult {
  const sizes = distinct(
    points.map(({ size }) => size),
    'sizes',
  );
  const pointsAt = (size: number) => points.filter((point) => point.size === size);
  const curves = curvesOf(sizes.map(pointsAt));
  const crossings = curves.flatMap((bySize) =>
    pairsOf(sizes).flatMap((pair) => {
      const [small, large] = pair.map((size) => bySize.get(size));
      return (small && large && crossingOf(small, large)) ?? [];
    }),
  );
  const { verdict, limits, warnings } = judge(scan, pairsOf(sizes), crossings, leftAt);
  const inverse = limits?.inverseExponent;
  const hasExponent = inverse && inverse.mean > EXPONENT_SIGMAS * combinedError(inverse);
  const poor = sizes.filter((size) => curves.some((bySize) => bySize.get(size)?.isPoor));
  // Points with next to no windings lie far from any crossing.
  const findingsAt = (size: number) =>
    clearPoints(pointsAt(size), 'scaledStiffness').flatMap(({ findings }) => findings);
  return {
    vary: scan.vary,
    verdict,
    ...(limits && { critical: limits.critical, extrapolation: limits.extrapolation }),
    ...(limits && scan.vary === 'beta' && { temperature: reciprocal(limits.critical) }),
    ...(hasExponent && {
      exponent: reciprocal(inverse),
      exponentExtrapolation: limits.exponentExtrapolation,
    }),
    crossings: crossings.map((crossing) =>
      plainCrossing(crossing, Math.sign(scan.between[0]), Boolean(limits)),
    ),
    sizes: sizes.map((size) => ({
      size,
      points: pointsAt(size).map(({ value, binderRatio, scaledStiffness }) => ({
        value,
        binderRatio,
        scaledStiffness,
      })),
      failed: [...new Set(findingsAt(size).map(({ kind }) => kind))],
    })),
    warnings: [
      ...warnings,
      ...(limits && !hasExponent ? ['The slopes are too noisy to give ν; run longer.'] : []),
      ...(poor.length > 0 ? [poorWarning(poor)] : []),
      ...warningsOf(sizes.map((size) => [`L = ${size}`, findingsAt(size)])),
    ],
  };
}

/** Slopes give an exponent only at a transition. */
function plainCrossing(crossing: Crossing, sign: number, isCritical: boolean): CriticalCrossing {
  const { observable, sizes, height, inverseExponent } = crossing;
  return {
    observable,
    sizes,
    value: estimateOf(placeOf(crossing, sign)),
    height: estimateOf(combine(Math.exp(height.mean), [Math.exp(height.mean), height])),
    ...(isCritical && inverseExponent && { inverseExponent: estimateOf(inverseExponent) }),
  };
}

const poorWarning = (sizes: readonly number[]): string =>
  `A polynomial fits the points of L = ${sizes.join(', ')} poorly, so the errors of their crossings are widened by √(χ²/dof).`;
