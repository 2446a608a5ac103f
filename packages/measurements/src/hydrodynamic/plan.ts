import { checkThermalizationTime, findThermalization, type PlannedRun, type Planner } from '@magnon/driver';
import { expectedOperators, sweepWork, withRewiring, type ThermalTask } from '@magnon/engine';
import { sharesOf } from '@magnon/fitting';
import { buildLattice, type Model } from '@magnon/lattice';
import { sizesWithin } from '../sizes/budget.js';
import { defaultForm } from './form.js';
import { hydrodynamicTask } from './geometry.js';

const LIMITS = { worthwhile: 6e4, rewired: 3e4, usable: 1e4, longestString: 50_000 };
/** By dimension. */
const LARGEST_SIZES = [512, 96, 32];
/** The runs at twice the β: their part of the time, and of the sweeps. */
const CHECK = { share: 0.12, sweepFraction: 0.5 };

/** The default sizes. The smallest is always among them. */
export function affordableSizes(
  planner: Planner,
  smallest: number,
  taskAt: (size: number) => ThermalTask,
): number[] {
  const largest = LARGEST_SIZES[taskAt(smallest).model.size.length - 1];
  return sizesWithin(planner, { ...LIMITS, smallest, largest }, taskAt);
}

/**
 * The work for a given error. A plain sweep measures c(L) about equally well at any size. Rewiring divides its variance
 * by about a quarter of the square root of the number of marked operators.
 */
const costOf = (task: ThermalTask): number =>
  sweepWork(task) / Math.max(1, Math.sqrt((task.rewire?.share ?? 0) * expectedOperators(task)) / 4);

/** One run at each size, and one at twice the β for the smallest and the middle size. Models are in rising order. */
export async function planHydrodynamic(
  planner: Planner,
  models: readonly Model[],
  betaRatio: number,
): Promise<PlannedRun[]> {
  const tasks = models.map((model) => hydrodynamicTask(model, betaRatio));
  planner.checkFit(tasks[tasks.length - 1]);
  checkThermalizationTime(planner, tasks[tasks.length - 1]);
  const costs = tasks.map((task) => ({
    size: task.model.size[0],
    cost: costOf(withRewiring(task, planner.rewire)),
  }));
  const form = defaultForm(buildLattice(models[0]));
  const shares = form ? sharesOf(costs, form) : costs.map(({ cost }) => Math.sqrt(cost));
  const total = shares.reduce((sum, share) => sum + share, 0);
  const checked = new Set([0, (tasks.length - 1) >> 1]);

  const runs: PlannedRun[] = [];
  for (const [index, task] of tasks.entries()) {
    const thermalization = await findThermalization(planner, task);
    runs.push({ task, thermalization, share: ((1 - CHECK.share) * shares[index]) / total });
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
