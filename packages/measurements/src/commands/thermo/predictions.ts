import type { Lattice } from '@magnon/lattice';
import { dot, type Estimate } from '@magnon/statistics';
import { estimate, lenient, named, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { raised, scaled } from '../../shared/estimators/estimates.js';

/** What the 1/N expansion of the O(N) model gives at N = 3, per unit cell. Only the ratio needs no velocity. */
export interface Predictions extends Fields<typeof predictionsSchema> {}
export const predictionsSchema = named<Predictions>()({
  susceptibilitySlope: z.optional(estimate),
  energyCoefficient: z.optional(estimate),
  wilsonRatio: lenient(estimate),
});

/** Chubukov, Sachdev and Ye: χ = λT/(πc²) and E = E0 + 12ζ(3)T³/(5πc²) per unit area. */
const LAMBDA = 1.076;
const ZETA_3 = 1.2020569031595942;
const SLOPE = LAMBDA / Math.PI;
const COEFFICIENT = (12 * ZETA_3) / (5 * Math.PI);

/** For a two-dimensional lattice and the geometric mean of its velocities, in J × bond length. */
export function predictCritical(lattice: Lattice, velocity?: Estimate): Predictions {
  const wilsonRatio = { mean: SLOPE / (3 * COEFFICIENT), error: 0 };
  if (!velocity) return { wilsonRatio };
  const theory = (factor: number) => scaled(raised(velocity, -2), factor * cellArea(lattice));
  return { susceptibilitySlope: theory(SLOPE), energyCoefficient: theory(COEFFICIENT), wilsonRatio };
}

/** In squared bond lengths: the product of the two distances between rows, over the sine of the cell's angle. */
function cellArea({ model, lengths, cells }: Lattice): number {
  const [first, second] = model.cell.vectors;
  const cosine = dot(first, second) / Math.hypot(...first) / Math.hypot(...second);
  return (lengths[0] * lengths[1]) / cells / Math.sqrt(1 - cosine ** 2);
}
