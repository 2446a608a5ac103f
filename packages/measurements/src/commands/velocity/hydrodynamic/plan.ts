import { checkThermalizationTime, findThermalization, type PlannedRun, type Planner } from '@magnon/driver';
import type { ThermalTask } from '@magnon/engine';
import { sharesOf } from '@magnon/fitting';
import { buildLattice } from '@magnon/lattice';
import { chooseSizes } from '../../../shared/planning/sizes.js';
import { thermalSizeModel } from '../../../shared/planning/sweep-cost.js';
import { plannedForm } from './form.js';

/** The plain sweeps that give c(L) to a useful error. */
const USEFUL_SWEEPS = 6e4;
/** By dimension. */
const LARGEST_SIZES = [512, 96, 32];
/** The runs at twice the β: their part of the time, and of the sweeps. */
const CHECK = { share: 0.12, sweepFraction: 0.5 };

/** One run at each size, and one at twice the β for the smallest and the middle size. */
export async function planHydrodynamic(
  planner: Planner,
  taskAt: (size: number) => ThermalTask,
  smallest: number,
  chosen?: readonly number[],
): Promise<PlannedRun[]> {
  const lattice = buildLattice(taskAt(smallest).model);
  const model = thermalSizeModel(planner, taskAt, USEFUL_SWEEPS);
  const sizes = chosen ?? chooseSizes(planner, smallest, LARGEST_SIZES[lattice.dimensions - 1], model);
  const tasks = sizes.map(taskAt);
  planner.checkFit(tasks[tasks.length - 1]);
  checkThermalizationTime(planner, tasks[tasks.length - 1]);
  const costs = sizes.map((size) => ({ size, cost: model.cost(size) }));
  const shares = sharesOf(costs, plannedForm(lattice));
  const checked = new Set([0, (tasks.length - 1) >> 1]);

  const runs: PlannedRun[] = [];
  for (const [index, task] of tasks.entries()) {
    const thermalization = await findThermalization(planner, task);
    runs.push({ task, thermalization, share: (1 - CHECK.share) * shares[index] });
    if (!checked.has(index)) continue;
    runs.push({
      task: { ...task, beta: 2 * task.beta },
      thermalization,
      share: CHECK.share / checked.size,
      sweepFraction: CHECK.sweepFraction,
    });
  }
  return runs;
}
