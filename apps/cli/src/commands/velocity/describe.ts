import type { SizeFit } from '@magnon/fitting';
import { formatEstimate } from '@magnon/statistics';
import type { VelocityResult } from './method.js';

/** The lines under a method's table of sizes: the fit, and the velocity with its errors named. */
export function describeVelocity({ velocity, extrapolation, warnings }: VelocityResult): string {
  const note = extrapolation ? 'statistical and systematic errors' : 'not extrapolated';
  const flag = warnings.length > 0 ? '  ! see the warnings' : '';
  const result = `c = ${formatEstimate(velocity)}  (${note})${flag}`;
  return extrapolation ? `${describeFit(extrapolation)}\n\n${result}` : result;
}

/** A size extrapolation's form, range, χ²/dof and parameters. */
export function describeFit(fit: SizeFit): string {
  const { form, points, chiSquared, degreesOfFreedom, parameters } = fit;
  const corrections = Object.entries(parameters)
    .filter(([name]) => name !== 'c')
    .map(([name, value]) => `, ${name} = ${formatEstimate(value)}`);
  const quality = `χ²/dof = ${chiSquared.toFixed(1)}/${degreesOfFreedom}`;
  return `Fit ${form} to L ≥ ${points[0].size}: ${quality}${corrections.join('')}${describeWeight(fit)}`;
}

/** What follows a fit that is one of several in an average. */
export const describeWeight = ({ weight }: Pick<SizeFit, 'weight'>): string =>
  weight === undefined ? '' : ` (${Math.round(100 * weight)}% of the average over fits)`;
