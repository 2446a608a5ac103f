import type { ThermoResult } from '@magnon/measurements';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { estimateText, label, type Label } from '../figure/label.js';
import type { Content, Quantity, Table } from '../page/section.js';
import { couplingFigures } from './coupling.js';
import { describeFailed, diagnosticsOfRuns } from './diagnostics.js';
import { estimate, number, read, schemaOf, some, type Source } from './schema.js';
import { over, temperatureFit, temperatureLabel, thermoPoint } from './temperature.js';
import { energyFigures, sizeCheckFigure, susceptibilityFigures } from './thermo-figures.js';
import { windingContent } from './winding.js';

const perhaps = z.optional(estimate);
const coefficients = { susceptibilitySlope: perhaps, energyCoefficient: perhaps, wilsonRatio: perhaps };

const schema = schemaOf<ThermoResult>()(
  z.object({
    g: z.optional(number),
    temperatures: some(thermoPoint),
    critical: z.optional(z.boolean()),
    ...coefficients,
    susceptibilityIntercept: perhaps,
    groundEnergy: perhaps,
    fits: z.optional(z.object({ intercept: temperatureFit, slope: temperatureFit, energy: temperatureFit })),
    predictions: z.optional(z.object(coefficients)),
    winding: z.optional(z.unknown()),
    couplings: z.optional(z.array(z.object({ g: number, temperatures: z.array(thermoPoint) }))),
    criticalCoupling: perhaps,
    couplingFit: z.optional(
      z.object({
        chiSquared: number,
        degreesOfFreedom: number,
        points: z.array(z.object({ g: number, value: estimate, residual: number, fit: temperatureFit })),
        curve: z.array(z.object({ g: number, value: number })),
      }),
    ),
  }),
);
export type Thermo = z.output<typeof schema>;

export function thermoContent(source: Source): Content {
  const result = read(schema, source);
  const { temperatures, winding } = result;
  const headline = headlineOf(result);
  const table = tableOf(result);
  const velocity =
    winding !== undefined && windingContent({ value: winding, path: `${source.path}winding.` });
  return {
    subject: 'Thermodynamics per unit cell',
    ...(headline.length > 0 ? { headline, details: [table] } : { summary: table }),
    figures: [
      ...susceptibilityFigures(result),
      ...energyFigures(result),
      ...couplingFigures(result),
      sizeCheckFigure(temperatures),
      ...diagnosticsOfRuns(
        'the susceptibility',
        temperatures.map(({ temperature, diagnostics }) => ({
          label: temperatureLabel(temperature),
          diagnostics,
        })),
      ),
    ],
    parts: velocity ? [{ ...velocity, name: 'winding', title: 'The velocity for the 1/N predictions' }] : [],
  };
}

/** The coefficients of the critical forms mean nothing away from a critical point. */
function headlineOf(result: Thermo): Quantity[] {
  const entry = (key: string, name: Label, value?: Estimate, note?: string) =>
    value ? [{ key, name, value, note }] : [];
  const coefficient = (key: keyof typeof coefficients, name: Label, meaning: string) => {
    const predicted = result.predictions?.[key];
    const text = predicted && (predicted.error > 0 ? estimateText(predicted) : predicted.mean.toPrecision(4));
    return result.critical
      ? entry(key, name, result[key], text ? `${meaning}; 1/N gives ${text}` : meaning)
      : [];
  };
  return [
    ...entry('criticalCoupling', label`$g_{c}$`, result.criticalCoupling),
    ...entry('groundEnergy', label`$E_{0}$`, result.groundEnergy),
    ...entry(
      'susceptibilityIntercept',
      label`$χ$(0)`,
      result.susceptibilityIntercept,
      result.critical ? undefined : 'not critical',
    ),
    ...coefficient('susceptibilitySlope', label`$a$`, 'in χ = aT + …'),
    ...coefficient('energyCoefficient', label`$b$`, 'in E = E0 + bT³'),
    ...coefficient('wilsonRatio', 'Wilson ratio', 'a/(3b)'),
  ];
}

const tableOf = ({ couplings, temperatures }: Thermo): Table => ({
  header: [label`$g$`, label`$T$`, 'Size', label`$χ$`, label`$χ/T$`, label`$E$`, 'Failed checks'],
  rows: (couplings ?? [{ g: undefined, temperatures }]).flatMap((scan) =>
    scan.temperatures.map(({ temperature, size, susceptibility, energy, failed }) => [
      scan.g,
      temperature,
      size.join('x'),
      susceptibility,
      over(susceptibility, temperature),
      energy,
      describeFailed(failed),
    ]),
  ),
});
