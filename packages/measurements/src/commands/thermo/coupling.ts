import { fitTemperatures, POOR_FIT, sumOfLimits, temperatureFit } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import { estimate, lenient, named, number, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { fitPolynomial, polynomialAt, SIGMAS } from '../../shared/estimators/estimates.js';
import { FORMS, seriesOf } from './critical.js';
import { meanHeat } from './heat.js';
import { pointSchema } from './point.js';

/** The temperatures of one coupling, in rising order. */
export interface CouplingScan extends Fields<typeof couplingScan> {}
export const couplingScan = named<CouplingScan>()({
  g: number,
  temperatures: z.array(pointSchema),
  meanSpecificHeats: z.optional(z.array(meanHeat)),
});

/** The straight line through the intercepts of χ(T) against g. */
export interface CouplingFit extends Fields<typeof couplingFitSchema> {}
export const couplingFitSchema = named<CouplingFit>()({
  chiSquared: number,
  degreesOfFreedom: number,
  probability: lenient(number),
  /** Each coupling's fit of χ(T), its intercept, and that one's distance above the line in units of its error. */
  points: z.array(z.object({ g: number, value: estimate, residual: number, fit: temperatureFit })),
  curve: z.array(z.object({ g: number, value: number })),
});

export interface CriticalCoupling {
  /** Absent if the intercepts do not differ enough to place their zero. */
  readonly criticalCoupling?: Estimate;
  readonly couplingFit: CouplingFit;
  readonly warnings: readonly string[];
}

/**
 * The g at which the intercept of χ(T) vanishes. All couplings average their fits with the weights of the scan at
 * `main`, so that their intercepts are one smooth function of g. Scans are in rising order of g.
 */
export function findCriticalCoupling(scans: readonly CouplingScan[], main: number): CriticalCoupling {
  const series = scans.map(({ temperatures }) => seriesOf(temperatures, 'susceptibility'));
  const like = fitTemperatures(series[main], FORMS.intercept);
  const fitted = series.map((points) => fitTemperatures(points, FORMS.intercept, like));
  const fits = fitted.map(({ fit }) => fit);
  const intercepts = fits.map(({ parameters }) => parameters.chi0);

  const centre = scans[main].g;
  const offsets = scans.map(({ g }) => g - centre);
  const line = fitPolynomial(offsets, intercepts, 1);
  const [height, slope] = line.parameters;
  const { chiSquared, degreesOfFreedom, probability, residuals } = line;
  const couplingFit: CouplingFit = {
    chiSquared,
    degreesOfFreedom,
    probability,
    points: scans.map(({ g }, at) => ({ g, value: intercepts[at], residual: residuals[at], fit: fits[at] })),
    curve: [scans[0], scans[scans.length - 1]].map(({ g }) => ({ g, value: height + slope * (g - centre) })),
  };
  // The root has a meaningful error only if the slope is significant.
  if (Math.abs(slope) < SIGMAS * Math.sqrt(line.covariance[1][1])) {
    const warning =
      'The intercepts of χ(T) differ too little to place g_c: run longer, or spread the couplings.';
    return { couplingFit, warnings: [warning] };
  }

  // Every error of the root is that of the line there, over the slope.
  const root = -height / slope;
  const factors = scans.map((_, at) => (line.influence[0][at] + root * line.influence[1][at]) / slope);
  const { error, systematic = 0 } = sumOfLimits(fitted, factors);
  const parabola = scans.length > 2 ? fitPolynomial(offsets, intercepts, 2).parameters : [];
  const curvature = polynomialAt(parabola, root) / slope;
  const criticalCoupling = { mean: centre + root, error, systematic: Math.hypot(systematic, curvature) };
  return { criticalCoupling, couplingFit, warnings: doubtsOf(criticalCoupling.mean, couplingFit) };
}

function doubtsOf(root: number, { points, probability, degreesOfFreedom }: CouplingFit): string[] {
  const doubts = [];
  if (root < points[0].g || root > points[points.length - 1].g) {
    doubts.push('g_c lies outside the couplings that were sampled, and may be biased: add some beyond it.');
  }
  if (degreesOfFreedom === 0) {
    doubts.push('With two couplings nothing tests that the intercept is linear in g: add a third.');
  }
  if (probability < POOR_FIT) {
    doubts.push('The intercept of χ(T) is not linear in g over this range: choose couplings nearer to g_c.');
  }
  return doubts;
}
