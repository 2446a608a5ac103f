import { tooShort, type Planner } from '@magnon/driver';
import { sweepWork, withRewiring, type ThermalTask } from '@magnon/engine';
import { buildLattice, type Lattice, type Model } from '@magnon/lattice';
import { sizesWithin } from '../sizes/budget.js';
import { defaultForm } from './geometry.js';
import { naturalBeta, SEARCH_SWEEPS, windingTask } from './search.js';

const LIMITS = { worthwhile: 3e5, rewired: 8e4, usable: 3e4, longestString: 12_000 };
/**
 * No default size is more than this many times the smallest: it would add noise, and remove no bias. Corrections that
 * start at 1/L⁴ or beyond are `steep`.
 */
const WIDEST_RANGE = { usual: 16, steep: 4 };
const STEEP_POWER = 4;

/** Refuses sizes that do not fit in memory, and a time budget that the search for β* alone would use up. */
export function checkBudget(planner: Planner, models: readonly Model[]): void {
  const tasks = models.map((model) => windingTask(model, naturalBeta(buildLattice(model))));
  for (const task of tasks) planner.checkFit(task);
  const { affordable } = planner;
  if (affordable === undefined) return;
  const operators = tasks.map((task) => sweepWork(withRewiring(task, planner.rewire)));
  const needed = 2 * SEARCH_SWEEPS * operators.reduce((sum, count) => sum + count, 0);
  if (needed <= affordable) return;
  throw tooShort(
    planner,
    `to find β* at L = ${models.map(({ size }) => size[0]).join(', ')}`,
    (2 * needed) / affordable,
  );
}

/** The default sizes, given the smallest one's lattice and the task near β* at each size. */
export function defaultSizes(
  planner: Planner,
  lattice: Lattice,
  taskAt: (size: number) => ThermalTask,
): number[] {
  const [smallest] = lattice.model.size;
  const form = defaultForm(lattice);
  const range = form !== 'free' && form.powers[0] >= STEEP_POWER ? WIDEST_RANGE.steep : WIDEST_RANGE.usual;
  return sizesWithin(planner, { ...LIMITS, smallest, largest: range * smallest }, taskAt);
}
