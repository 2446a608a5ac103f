import { estimate, number, numbers, schemaOf, some } from '@magnon/definition';
import * as z from 'zod/mini';
import { failedChecks } from '../../shared/figures/diagnostics.js';
import type { CriticalResult } from './analyze.js';
import { OBSERVABLES } from './point.js';

const commonFit = z.object({
  limit: estimate,
  powers: numbers,
  coefficients: z.record(z.string(), numbers),
  smallestSize: number,
  chiSquared: number,
  degreesOfFreedom: number,
});

export const criticalSchema = schemaOf<CriticalResult>()(
  z.object({
    vary: z.string(),
    verdict: z.enum(['transition', 'drift', 'kosterlitz-thouless', 'none', 'unresolved']),
    critical: z.optional(estimate),
    temperature: z.optional(estimate),
    exponent: z.optional(estimate),
    crossings: z.array(
      z.object({
        observable: z.enum(OBSERVABLES),
        sizes: some(number),
        value: estimate,
        height: estimate,
        inverseExponent: z.optional(estimate),
      }),
    ),
    extrapolation: z.optional(commonFit),
    exponentExtrapolation: z.optional(commonFit),
    sizes: some(
      z.object({
        size: number,
        points: some(z.object({ value: number, binderRatio: estimate, scaledStiffness: estimate })),
        failed: failedChecks,
      }),
    ),
  }),
);

/** A stored result, as far as it is shown. */
export type Shown = z.output<typeof criticalSchema>;
