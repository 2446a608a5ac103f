import { estimate, number, schemaOf, some } from '@magnon/definition';
import * as z from 'zod/mini';
import { binDiagnostics, failedChecks } from '../../shared/figures/diagnostics.js';
import { sizeFit } from '../../shared/figures/extrapolation.js';
import type { OrderResult } from './analyze.js';

const values = {
  beta: number,
  energy: estimate,
  magnetizationSquared: estimate,
  stiffness: estimate,
  susceptibility: estimate,
  binderRatio: estimate,
  failed: failedChecks,
};
const [limit, fit] = [z.optional(estimate), z.optional(sizeFit)];
const limits = {
  energy: estimate,
  magnetization: limit,
  stiffness: limit,
  susceptibility: limit,
  velocity: limit,
};

export const schema = schemaOf<OrderResult>()(
  z.object({
    phase: z.enum(['ordered', 'disordered', 'undecided']),
    ...limits,
    decay: z.optional(estimate),
    components: number,
    extrapolations: z.object({ energy: fit, magnetizationSquared: fit, stiffness: fit, susceptibility: fit }),
    colder: z.optional(z.object(limits)),
    sizes: some(
      z.object({
        size: number,
        ...values,
        diagnostics: binDiagnostics,
        colder: z.optional(z.object(values)),
      }),
    ),
  }),
);

/** The part of a result that is shown. */
export type Shown = z.output<typeof schema>;
