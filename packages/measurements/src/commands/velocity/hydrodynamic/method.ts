import type { Method } from '@magnon/driver';
import { sharesOf } from '@magnon/fitting';
import { buildLattice } from '@magnon/lattice';
import * as z from 'zod/mini';
import { coldTask, LARGEST_SIZES, planCold, USEFUL_SWEEPS } from '../../../shared/planning/cold.js';
import { requireWindings } from '../../../shared/planning/linear-mode.js';
import { checkedSizes, chooseSizes } from '../../../shared/planning/sizes.js';
import { thermalSizeModel } from '../../../shared/planning/sweep-cost.js';
import type { VelocityRequest } from '../method.js';
import { analyzeHydrodynamic, type HydrodynamicResult } from './analyze.js';
import { plannedForm } from './form.js';

/** What `hydrodynamicMethod` measures, and how it takes the limit. */
export interface HydrodynamicOptions extends VelocityRequest {
  /** βJ/L, where L is the distance across the lattice and J the strongest coupling between cells. Default 8. */
  readonly betaRatio?: number;
}

/** By dimension. On the square lattice c(L) has a minimum at L = 6, which a few powers of 1/L cannot follow. */
const SMALLEST_SIZES = [8, 8, 4];

/** The velocity from c(L) = √(ρ_s/χ(2π/L)) near T = 0. Throws an `InputError` if the lattice has no stiffness. */
export function hydrodynamicMethod({
  form,
  betaRatio = 8,
  ...request
}: HydrodynamicOptions): Method<HydrodynamicResult, null> {
  const { chosen, smallest } = checkedSizes(request, SMALLEST_SIZES, (lattice) =>
    requireWindings(lattice, 'hydrodynamic', 'an open direction has no stiffness'),
  );
  const taskAt = (size: number) => coldTask(request.modelAt(size), betaRatio);
  return {
    /** One run at each size, and one at twice the β for the smallest and the middle size. */
    async plan(planner) {
      const lattice = buildLattice(request.modelAt(smallest));
      const model = thermalSizeModel(planner, taskAt, USEFUL_SWEEPS);
      const sizes = chosen ?? chooseSizes(planner, smallest, LARGEST_SIZES[lattice.dimensions - 1], model);
      const tasks = sizes.map(taskAt);
      const costs = sizes.map((size) => ({ size, cost: model.cost(size) }));
      const checked = new Set([0, (tasks.length - 1) >> 1]);
      const colder = tasks.map((task, at) =>
        checked.has(at) ? { task: { ...task, beta: 2 * task.beta }, share: 1 / checked.size } : undefined,
      );
      const runs = await planCold(planner, tasks, sharesOf(costs, plannedForm(lattice)), colder);
      return { runs, notes: null };
    },
    analyze: async (records) => analyzeHydrodynamic(records, form),
    notesSchema: z.null(),
  };
}
