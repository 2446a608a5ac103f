import { combinedError, commonLimit, hasCommonLimit, type CommonFit } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import type { Crossing } from './crossing.js';
import { combine, covarianceOf, estimateOf, type Linear } from './linear.js';
import { meanSize } from './scan.js';

/** The limits of infinite size, with the fits that are shown. */
export interface Limits {
  readonly critical: Estimate;
  readonly extrapolation: CommonFit;
  /** The limit of 1/ν. Absent if too few slopes are resolved. */
  readonly inverseExponent?: Estimate;
  readonly exponentExtrapolation?: CommonFit;
  readonly warnings: readonly string[];
}

/** The g or β of a crossing, where `sign` is that of the bracket. */
export function placeOf({ coordinate }: Crossing, sign: number): Linear {
  const value = sign * Math.exp(coordinate.mean);
  return combine(value, [value, coordinate]);
}

/** The crossings of both observables have one limit, and so have their exponents. Undefined if they are too few. */
export function takeLimits(crossings: readonly Crossing[], sign: number): Limits | undefined {
  const limitOf = (read: (crossing: Crossing) => Linear | undefined, offset?: number) => {
    const known = crossings.flatMap((crossing) => {
      const linear = read(crossing);
      return linear ? { linear, series: crossing.observable, size: meanSize(crossing.sizes), value: linear.mean } : [];
    });
    if (!hasCommonLimit(known)) return undefined;
    const covariance = known.map((row) => known.map(({ linear }) => covarianceOf(row.linear, linear)));
    return commonLimit(known, covariance, offset);
  };
  const inverse = limitOf(({ inverseExponent }) => inverseExponent);
  // A crossing is off by L^−(1/ν + ω). A 1/ν that is too small only makes the limit more cautious, so it is
  // taken at the lower end of its range.
  const offset = inverse ? Math.max(inverse.value.mean - 2 * combinedError(inverse.value), 0) : 0;
  const critical = limitOf((crossing) => placeOf(crossing, sign), offset);
  if (!critical) return undefined;
  return {
    critical: critical.value,
    extrapolation: critical.fit,
    ...(inverse && { inverseExponent: inverse.value, exponentExtrapolation: inverse.fit }),
    warnings: [
      ...critical.warnings.map((warning) => `Crossings: ${warning}`),
      ...(inverse?.warnings ?? []).map((warning) => `1/ν: ${warning}`),
    ],
  };
}

/** 1/x, with both errors to first order. */
export const reciprocal = ({ mean, error, systematic = 0 }: Estimate): Estimate => ({
  mean: 1 / mean,
  error: error / mean ** 2,
  systematic: systematic / mean ** 2,
});
