import { estimate, number, numbers, schemaOf } from '@magnon/definition';
import * as z from 'zod/mini';
import { binDiagnostics } from '../../shared/figures/diagnostics.js';
import type { CorrelationsResult } from './analyze.js';

const momentum = z.object({
  k: z.string(),
  wavevector: numbers,
  staggered: z.boolean(),
  structureFactor: estimate,
  structureFactorX: estimate,
  susceptibility: estimate,
  correlator: z.optional(z.object({ times: numbers, means: numbers, errors: numbers })),
});

export const correlationsSchema = schemaOf<CorrelationsResult>()(
  z.object({
    size: numbers,
    labels: z.optional(z.array(z.string())),
    isotropic: z.boolean(),
    ordering: momentum,
    distances: z.array(
      z.object({ from: number, to: number, offset: numbers, distance: number, zz: estimate, xx: estimate }),
    ),
    momenta: z.array(momentum),
    diagnostics: binDiagnostics,
  }),
);

export type Correlations = z.output<typeof correlationsSchema>;
