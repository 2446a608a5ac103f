import type { Method } from '@magnon/driver';
import type { SizeForm } from '@magnon/fitting';
import { buildLattice, type Model } from '@magnon/lattice';
import * as z from 'zod/mini';
import { distinct } from '../../../shared/planning/sizes.js';
import { analyzeHydrodynamic, type HydrodynamicResult } from './analyze.js';
import { checkGeometry, DEFAULT_BETA_RATIO, hydrodynamicTask, smallestSize } from './geometry.js';
import { planHydrodynamic } from './plan.js';

/** What `hydrodynamicMethod` measures, and how it takes the limit. */
export interface HydrodynamicOptions {
  /** The lattice with this many cells along x. */
  readonly modelAt: (size: number) => Model;
  /** By default they grow with the budget. */
  readonly sizes?: readonly number[];
  /** The size corrections; by default they follow from the lattice. They do not change what is sampled. */
  readonly form?: SizeForm;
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
  const chosen = sizes && distinct(sizes, 'sizes');
  const smallest = chosen?.[0] ?? smallestSize(modelAt(2).cell);
  for (const size of chosen ?? [smallest]) checkGeometry(buildLattice(modelAt(size)));
  return {
    async plan(planner) {
      const taskAt = (size: number) => hydrodynamicTask(modelAt(size), betaRatio);
      return { runs: await planHydrodynamic(planner, taskAt, smallest, chosen), notes: null };
    },
    analyze: async (records) => analyzeHydrodynamic(records, form),
    notesSchema: z.null(),
  };
}
