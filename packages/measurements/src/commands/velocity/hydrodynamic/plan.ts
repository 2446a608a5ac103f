import type { PlannedRun, Planner } from '@magnon/driver';
import type { ThermalTask } from '@magnon/engine';
import { sharesOf } from '@magnon/fitting';
import { buildLattice } from '@magnon/lattice';
import { LARGEST_SIZES, planCold, USEFUL_SWEEPS } from '../../../shared/planning/cold.js';
import { chooseSizes } from '../../../shared/planning/sizes.js';
import { thermalSizeModel } from '../../../shared/planning/sweep-cost.js';
import { plannedForm } from './form.js';

/** One run at each size, and one at twice the β for the smallest and the middle size. */
export function planHydrodynamic(
  planner: Planner,
  taskAt: (size: number) => ThermalTask,
  smallest: number,
  chosen?: readonly number[],
): Promise<PlannedRun[]> {
  const lattice = buildLattice(taskAt(smallest).model);
  const model = thermalSizeModel(planner, taskAt, USEFUL_SWEEPS);
  const sizes = chosen ?? chooseSizes(planner, smallest, LARGEST_SIZES[lattice.dimensions - 1], model);
  const tasks = sizes.map(taskAt);
  const costs = sizes.map((size) => ({ size, cost: model.cost(size) }));
  const checked = new Set([0, (tasks.length - 1) >> 1]);
  const colder = tasks.map((task, at) =>
    checked.has(at) ? { task: { ...task, beta: 2 * task.beta }, share: 1 / checked.size } : undefined,
  );
  return planCold(planner, tasks, sharesOf(costs, plannedForm(lattice)), colder);
}
