import { totalError } from '@magnon/definition';
import {
  fitTemperatures,
  temperatureFit,
  type TemperatureForm,
  type TemperaturePoint,
} from '@magnon/fitting';
import { formatEstimate, sumOf, type Estimate } from '@magnon/statistics';
import { estimate, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { differ, quotient, scaled, SIGMAS } from '../../shared/estimators/estimates.js';
import { groundEnergyOf, type GroundRun } from './ground.js';
import type { ThermoPoint } from './point.js';

/** The forms of a two-dimensional quantum-critical point, per unit cell. */
export interface CriticalFits extends Fields<typeof criticalFits> {}
export const criticalFits = z.object({
  /** Whether χ(T) is consistent with χ = aT + …. If not, only `groundEnergy` and the intercept mean anything. */
  critical: z.boolean(),
  /** χ at T = 0, from a fit that leaves it free. */
  susceptibilityIntercept: estimate,
  /** a in χ = aT + …. */
  susceptibilitySlope: estimate,
  /** E0 and b in E = E0 + bT³. */
  groundEnergy: estimate,
  energyCoefficient: estimate,
  /** χT/C = a/(3b). */
  wilsonRatio: estimate,
  /** Of χ with a free intercept, of χ/T, and of E. */
  fits: z.object({ intercept: temperatureFit, slope: temperatureFit, energy: temperatureFit }),
});

/** The intercept is shown with the paper's parabola at least, although a line counts in its average. */
export const FORMS = {
  intercept: { terms: { chi0: 0, a: 1 }, shownPowers: 2 },
  slope: { terms: { a: 0, k1: 1, k2: 2 } },
  energy: { terms: { E0: 0, b: 3 } },
} satisfies Record<string, TemperatureForm>;

/** One more than the terms of a form. */
export const FEWEST_TEMPERATURES = 4;
/** T⁴ and T⁵ can hide further terms that shift b by about this part. A smaller error is found anew, with T⁶ too. */
const TWO_TERMS_LEAVE = 0.04;
/** At a critical point χ/T changes by far less than this when T is halved: by 3% on the bilayer. */
const CRITICAL_CHANGE = 0.2;

export const seriesOf = (
  points: readonly ThermoPoint[],
  name: 'susceptibility' | 'energy',
): TemperaturePoint[] =>
  points.map((point) => ({
    temperature: point.temperature,
    value: point[name],
    sizeShift: point.sizeShift[name],
  }));

const overTemperature = ({ temperature, value, sizeShift }: TemperaturePoint): TemperaturePoint => ({
  temperature,
  value: scaled(value, 1 / temperature),
  sizeShift: sizeShift / temperature,
});

/** Fits at least `FEWEST_TEMPERATURES` points, in rising order of temperature. */
export function fitCritical(
  points: readonly ThermoPoint[],
  ground?: GroundRun,
): CriticalFits & { warnings: string[] } {
  const susceptibilities = seriesOf(points, 'susceptibility');
  const ratios = susceptibilities.map(overTemperature);
  const intercept = fitTemperatures(susceptibilities, FORMS.intercept);
  const slope = fitTemperatures(ratios, FORMS.slope);
  const ofEnergy = fitEnergy(points, ground);
  const { chi0 } = intercept.fit.parameters;
  const { a } = slope.fit.parameters;
  const { E0, b } = ofEnergy.fit.parameters;

  // χ and E come from the same runs, so a and b are correlated.
  const covariance = sumOf(points, ({ correlation, energy }, at) => {
    const influence = slope.influence[0][at] * ofEnergy.influence[1][ground ? at + 1 : at];
    return influence * correlation * ratios[at].value.error * energy.error;
  });
  const doubt = notCritical(chi0, ratios);
  // Away from a critical point the energy need not follow the form.
  const direct = doubt && ground ? groundEnergyOf(ground) : undefined;
  return {
    critical: doubt === undefined,
    susceptibilityIntercept: chi0,
    susceptibilitySlope: a,
    groundEnergy: direct ?? E0,
    energyCoefficient: b,
    wilsonRatio: scaled(quotient(a, b, covariance), 1 / 3),
    fits: { intercept: intercept.fit, slope: slope.fit, energy: ofEnergy.fit },
    warnings: doubt
      ? [doubt, ...(direct ? [] : ofEnergy.warnings)]
      : [intercept, slope, ofEnergy].flatMap(({ warnings }) => warnings),
  };
}

/** With the ground run, no fit may rest on it and the coldest energy alone, since the two say nearly the same. */
function fitEnergy(points: readonly ThermoPoint[], ground?: GroundRun) {
  const atZero = ground ? [{ temperature: 0, value: ground.energy, sizeShift: ground.sizeShift }] : [];
  const series = [...atZero, ...seriesOf(points, 'energy')];
  const form = { ...FORMS.energy, sparePoints: atZero.length };
  const found = fitTemperatures(series, form);
  const { b } = found.fit.parameters;
  const isTooSmall = totalError(b) < TWO_TERMS_LEAVE * Math.abs(b.mean);
  return isTooSmall ? fitTemperatures(series, { ...form, shownPowers: 2 }) : found;
}

/** A polynomial can follow a gapped χ(T) down to zero, so the intercept alone does not show every failure. */
function notCritical(intercept: Estimate, ratios: readonly TemperaturePoint[]): string | undefined {
  const [coldest] = ratios;
  const warmer =
    ratios.find(({ temperature }) => temperature >= 2 * coldest.temperature) ?? ratios[ratios.length - 1];
  const change = coldest.value.mean - warmer.value.mean;
  const allowed =
    CRITICAL_CHANGE * warmer.value.mean +
    SIGMAS * Math.hypot(coldest.value.error, warmer.value.error) +
    Math.abs(coldest.sizeShift - warmer.sizeShift);
  const at = ({ temperature, value }: TemperaturePoint) =>
    `${formatEstimate(value)} at T = ${Number(temperature.toPrecision(3))}`;
  const verdict = (evidence: string, sign: number) =>
    `The model is not critical: ${evidence}, as in ${sign > 0 ? 'an ordered' : 'a gapped'} phase. ` +
    'The critical forms do not hold, so a, b and the Wilson ratio mean nothing.';
  const ofIntercept = `the intercept of χ(T) is ${formatEstimate(intercept)}`;
  if (Math.abs(change) > allowed || coldest.value.mean === 0) {
    return verdict(`${ofIntercept}, and χ/T goes from ${at(warmer)} to ${at(coldest)}`, change);
  }
  return differ(intercept, 0) ? verdict(ofIntercept, intercept.mean) : undefined;
}
