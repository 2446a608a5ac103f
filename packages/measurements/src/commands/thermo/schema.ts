import { estimate, number, schemaOf, some } from '@magnon/definition';
import * as z from 'zod/mini';
import type { ThermoResult } from './analyze.js';
import { temperatureFit, thermoPoint } from './temperature-figures.js';

const perhaps = z.optional(estimate);
export const coefficients = {
  susceptibilitySlope: perhaps,
  energyCoefficient: perhaps,
  wilsonRatio: perhaps,
};

export const thermoSchema = schemaOf<ThermoResult>()(
  z.object({
    g: z.optional(number),
    temperatures: some(thermoPoint),
    critical: z.optional(z.boolean()),
    ...coefficients,
    susceptibilityIntercept: perhaps,
    groundEnergy: perhaps,
    fits: z.optional(z.object({ intercept: temperatureFit, slope: temperatureFit, energy: temperatureFit })),
    predictions: z.optional(z.object(coefficients)),
    velocity: perhaps,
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
export type Thermo = z.output<typeof thermoSchema>;
