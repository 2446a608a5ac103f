import { linearFit, propagate, type Estimate, type LinearFit } from '@magnon/statistics';
import { POOR_FIT } from '../scaling/select.js';
import { FORMS, seriesOf } from './critical.js';
import type { ThermoPoint } from './point.js';
import {
  chooseSeries,
  fitSeries,
  parameterOf,
  sizeShiftOf,
  solveSeries,
  truncationError,
  type SeriesChoice,
  type TemperatureFit,
} from './series.js';

/** The temperatures of one coupling, in rising order. */
export interface CouplingScan {
  readonly g: number;
  readonly temperatures: readonly ThermoPoint[];
}

/** The straight line through the intercepts of χ(T) against g. */
export interface CouplingFit {
  readonly chiSquared: number;
  readonly degreesOfFreedom: number;
  readonly probability: number;
  /** Each coupling's fit of χ(T), its intercept, and that one's distance above the line in units of its error. */
  readonly points: readonly { g: number; value: Estimate; residual: number; fit: TemperatureFit }[];
  readonly curve: readonly { readonly g: number; readonly value: number }[];
}

export interface CriticalCoupling {
  /** Absent if the intercepts do not differ enough to place their zero. */
  readonly criticalCoupling?: Estimate;
  readonly couplingFit: CouplingFit;
  readonly warnings: readonly string[];
}

/** The slope must be this many σ from zero for the root to have a meaningful error. */
const SLOPE_SIGMAS = 3;

/**
 * The g at which the intercept of χ(T) vanishes. All couplings are fitted with the form and range that suit the scan
 * at `main`, so that their intercepts are one smooth function of g. Scans are in rising order of g.
 */
export function findCriticalCoupling(scans: readonly CouplingScan[], main: number): CriticalCoupling {
  const series = scans.map(({ temperatures }) => seriesOf(temperatures, 'susceptibility'));
  const choice = chooseSeries(series[main], FORMS.intercept);
  const centre = scans[main].g;
  const across = (used: SeriesChoice, degree = 1): LinearFit => {
    const intercepts = series.map((points) => parameterOf(solveSeries(points, used), 0));
    return linearFit(
      {
        x: scans.map(({ g }) => g - centre),
        y: intercepts.map(({ mean }) => mean),
        errors: intercepts.map(({ error }) => error),
      },
      Array.from({ length: degree + 1 }, (_, power) => (offset) => offset ** power),
    );
  };
  const line = across(choice);
  const [height, slope] = line.parameters;
  const { chiSquared, degreesOfFreedom, probability, residuals } = line;
  const couplingFit: CouplingFit = {
    chiSquared,
    degreesOfFreedom,
    probability,
    points: scans.map(({ g }, at) => {
      const fit = fitSeries(series[at], FORMS.intercept, choice);
      return { g, value: fit.parameters.chi0, residual: residuals[at], fit };
    }),
    curve: [scans[0], scans[scans.length - 1]].map(({ g }) => ({ g, value: height + slope * (g - centre) })),
  };
  if (Math.abs(slope) < SLOPE_SIGMAS * parameterOf(line, 1).error) {
    const warning =
      'The intercepts of χ(T) differ too little to place g_c: run longer, or spread the couplings.';
    return { couplingFit, warnings: [warning] };
  }

  // Every error of the root is that of the intercept there, over the slope.
  const root = -height / slope;
  const atRoot = ({ parameters, covariance }: LinearFit): Estimate => {
    const basis = parameters.map((_, power) => root ** power / Math.abs(slope));
    const mean = basis.reduce((sum, term, power) => sum + term * parameters[power], 0);
    return { mean, error: propagate(basis, covariance) };
  };
  const sizeShift = series.reduce((sum, points, at) => {
    const weight = line.influence[0][at] + root * line.influence[1][at];
    return sum + (weight * sizeShiftOf(points, solveSeries(points, choice), 0)) / slope;
  }, 0);
  const curvature = scans.length > 2 ? atRoot(across(choice, 2)).mean : 0;
  const truncation = truncationError(choice, (used) => atRoot(across(used)));
  const criticalCoupling = {
    mean: centre + root,
    error: atRoot(line).error,
    systematic: Math.hypot(truncation, sizeShift, curvature),
  };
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
