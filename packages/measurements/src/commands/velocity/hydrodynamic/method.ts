import type { Method } from '@magnon/driver';
import * as z from 'zod/mini';
import { coldTask } from '../../../shared/planning/cold.js';
import { checkedSizes } from '../../../shared/planning/sizes.js';
import type { VelocityRequest } from '../method.js';
import { analyzeHydrodynamic, type HydrodynamicResult } from './analyze.js';
import { checkGeometry, DEFAULT_BETA_RATIO, SMALLEST_SIZES } from './geometry.js';
import { planHydrodynamic } from './plan.js';

/** What `hydrodynamicMethod` measures, and how it takes the limit. */
export interface HydrodynamicOptions extends VelocityRequest {
  /** βJ/L, where L is the distance across the lattice and J the strongest coupling between cells. Default 8. */
  readonly betaRatio?: number;
}

/** The velocity from c(L) = √(ρ_s/χ(2π/L)) near T = 0. Throws an `InputError` if the lattice has no stiffness. */
export function hydrodynamicMethod({
  modelAt,
  sizes,
  form,
  betaRatio = DEFAULT_BETA_RATIO,
}: HydrodynamicOptions): Method<HydrodynamicResult, null> {
  const { chosen, smallest } = checkedSizes({ modelAt, sizes }, SMALLEST_SIZES, checkGeometry);
  return {
    async plan(planner) {
      const taskAt = (size: number) => coldTask(modelAt(size), betaRatio);
      return { runs: await planHydrodynamic(planner, taskAt, smallest, chosen), notes: null };
    },
    analyze: async (records) => analyzeHydrodynamic(records, form),
    notesSchema: z.null(),
  };
}
