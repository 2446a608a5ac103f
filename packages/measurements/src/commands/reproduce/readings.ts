import { buildLattice, defineModel } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import type { CriticalResult } from '../critical/analyze.js';
import type { GapVelocityResult } from '../velocity/from-gaps/analyze.js';
import type { SizeSeries } from '../velocity/from-gaps/series.js';
import type { ThermoResult } from '../thermo/analyze.js';
import { predictCritical } from '../thermo/predictions.js';
import type { VelocityResult } from '../velocity/method.js';

/** Our side of a row. With a `shortfall` the value, if there is one, is not yet the paper's quantity. */
export interface Reading {
  readonly value?: Estimate;
  readonly shortfall?: string;
}

export const limitOf = (series?: Pick<SizeSeries, 'value' | 'extrapolation'>): Reading => ({
  value: series?.value,
  ...(!series?.extrapolation && { shortfall: 'too few sizes to extrapolate' }),
});
export const velocityLimit = ({ velocity, extrapolation }: VelocityResult) =>
  limitOf({ value: velocity, extrapolation });
export const twoLimits = ({ velocity, fixedMomentum }: GapVelocityResult) =>
  limitOf({ value: velocity, extrapolation: fixedMomentum?.extrapolation });
export const fromThermo =
  (
    field: 'criticalCoupling' | 'susceptibilitySlope' | 'groundEnergy' | 'energyCoefficient' | 'wilsonRatio',
  ) =>
  (result: ThermoResult): Reading => ({ value: result[field] });

export const fromCrossings = ({ critical }: CriticalResult): Reading =>
  critical ? { value: critical } : { shortfall: 'the crossings do not establish a transition' };

/** The 1/N prediction from the velocity that we measured. */
export const predicted =
  (field: 'susceptibilitySlope' | 'energyCoefficient') =>
  (result: VelocityResult): Reading => ({
    ...velocityLimit(result),
    value: predictCritical(buildLattice(defineModel({ lattice: 'bilayer', size: 4 })), result.velocity)[
      field
    ],
  });

const LONGEST_CHAIN = 512;
export function longestChain({ sizes }: VelocityResult): Reading {
  const { size, velocity } = sizes[sizes.length - 1];
  return { value: velocity, ...(size < LONGEST_CHAIN && { shortfall: `reached only L = ${size}` }) };
}
