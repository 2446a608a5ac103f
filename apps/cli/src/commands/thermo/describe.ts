import type { TemperatureFit } from '@magnon/fitting';
import type { ThermoPoint, ThermoResult } from '@magnon/measurements';
import { formatEstimate, type Estimate } from '@magnon/statistics';
import { describeFailed } from '../../checks.js';
import { formatTable } from '../../table.js';
import { describeWeight } from '../velocity/describe.js';

/** The temperatures, the fits, what they give beside the 1/N predictions, and g_c. */
export function describeThermo(result: ThermoResult): string {
  const { g, temperatures, fits } = result;
  const heading = `Per unit cell${g === undefined ? '' : `, at g = ${g}`}`;
  const table = tableOf(temperatures);
  const fitted = fits && [
    [describeFit('χ', fits.intercept), describeFit('χ/T', fits.slope), describeFit('E', fits.energy)].join(
      '\n',
    ),
    describeCoefficients(result),
  ];
  return [heading, table, ...(fitted ?? []), ...describeCouplings(result)].join('\n\n');
}

const shown = (temperature: number): number => Number(temperature.toPrecision(4));

const tableOf = (points: readonly ThermoPoint[]): string =>
  formatTable(['T', 'Size', 'χ', 'χ/T', 'E', ''], points.map(rowOf));

function rowOf({ temperature, size, susceptibility, energy, failed }: ThermoPoint): (string | number)[] {
  const ratio = { mean: susceptibility.mean / temperature, error: susceptibility.error / temperature };
  return [
    shown(temperature),
    size.join('x'),
    ...[susceptibility, ratio, energy].map(formatEstimate),
    describeFailed(failed),
  ];
}

function describeFit(name: string, fit: TemperatureFit): string {
  const { form, points, chiSquared, degreesOfFreedom } = fit;
  const hottest = shown(points[points.length - 1].temperature);
  return `Fit ${name} = ${form} to T ≤ ${hottest}: χ²/dof = ${chiSquared.toFixed(1)}/${degreesOfFreedom}${describeWeight(fit)}`;
}

function describeCoefficients(result: ThermoResult): string {
  const { critical, predictions, velocity, winding } = result;
  const row = (name: string, value?: Estimate, predicted?: Estimate) => {
    if (!value) return [];
    if (!predicted || !critical) return [[name, formatEstimate(value)]];
    const quotient = predicted.mean / value.mean;
    const relative = Math.hypot(
      ...[value, predicted].map(({ mean, error, systematic = 0 }) => Math.hypot(error, systematic) / mean),
    );
    const percent = formatEstimate({
      mean: 100 * (quotient - 1),
      error: 100 * Math.abs(quotient) * relative,
    });
    const text = predicted.error > 0 ? formatEstimate(predicted) : predicted.mean.toPrecision(4);
    return [[name, formatEstimate(value), text, `${percent}%`]];
  };
  const always = [
    ...row('Intercept of χ', result.susceptibilityIntercept),
    ...row('E0', result.groundEnergy),
  ];
  if (!critical) return `${formatTable(['', 'Value'], always)}\n\n! Not critical: see the warnings`;
  const table = formatTable(
    ['', 'Value', '1/N', '1/N is higher by'],
    [
      ...always,
      ...row('a', result.susceptibilitySlope, predictions?.susceptibilitySlope),
      ...row('b', result.energyCoefficient, predictions?.energyCoefficient),
      ...row('Wilson ratio', result.wilsonRatio, predictions?.wilsonRatio),
    ],
  );
  const source =
    velocity &&
    ` 1/N uses c = ${formatEstimate(velocity)}, ${winding ? 'by the winding method' : 'as given'}.`;
  return `${table}\n\nThe errors are statistical and systematic.${source ?? ''}`;
}

function describeCouplings({
  couplings = [],
  g: main,
  couplingFit,
  criticalCoupling,
}: ThermoResult): string[] {
  const others = couplings
    .filter(({ g }) => g !== main)
    .map(({ g, temperatures }) => `At g = ${g}\n\n${tableOf(temperatures)}`);
  if (!couplingFit) return others;
  const rows = couplingFit.points.map(({ g, value }) => [g, formatEstimate(value)]);
  const root = criticalCoupling ? formatEstimate(criticalCoupling) : 'not resolved';
  return [...others, formatTable(['g', 'Intercept of χ'], rows), `g_c = ${root}`];
}
