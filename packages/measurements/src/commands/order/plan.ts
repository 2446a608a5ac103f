import { portable, type PlannedRun, type Planner } from '@magnon/driver';
import { sweepWork, withBalance, type ThermalTask } from '@magnon/engine';
import { sharesOf } from '@magnon/fitting';
import { buildLattice, type Lattice } from '@magnon/lattice';
import { LARGEST_SIZES, planCold, USEFUL_SWEEPS } from '../../shared/planning/cold.js';
import { bracketCrossing, naturalBeta } from '../../shared/planning/cube.js';
import { energyScale } from '../../shared/planning/energy-scales.js';
import { chooseSizes, type SizeRequest } from '../../shared/planning/sizes.js';
import { plannedSweep, thermalSizeModel } from '../../shared/planning/sweep-cost.js';
import { FEWEST_SIZES, formsOf } from './forms.js';
import { symmetryOf } from './symmetry.js';
import { orderTask } from './task.js';

/** What is to be sampled. The sizes are in rising order. */
export interface OrderRequest extends SizeRequest {
  /** βJ/L, with L the distance across the lattice and J the strongest coupling between cells. By default near J/c. */
  readonly betaRatio?: number;
}

/** The default sizes, by dimension. */
export const SMALLEST_SIZES = [16, 8, 4];

/** Two series of sizes, each at a fixed β/L. The colder one leaves out the largest size, if it has enough others. */
export async function planOrder(planner: Planner, request: OrderRequest): Promise<PlannedRun[]> {
  const { modelAt, sizes: chosen } = request;
  const dimensions = modelAt(2).size.length;
  const smallest = SMALLEST_SIZES[dimensions - 1];
  const betaRatio =
    request.betaRatio ?? (await findBetaRatio(planner, buildLattice(modelAt(chosen?.[0] ?? smallest))));
  const taskAt = (size: number, factor = 1) => orderTask(modelAt(size), factor * betaRatio, planner.rewire);
  const sizes =
    chosen ??
    chooseSizes(planner, smallest, LARGEST_SIZES[dimensions - 1], {
      ...thermalSizeModel(planner, taskAt, USEFUL_SWEEPS),
      // Rewiring does not lower the sweeps that the magnetization needs.
      cost: (size) => USEFUL_SWEEPS * plannedSweep(planner, taskAt(size)),
    });
  const tasks = sizes.map((size) => taskAt(size));
  const colder = sizes.slice(0, Math.max(sizes.length - 1, FEWEST_SIZES + 1)).map((size) => taskAt(size, 2));
  const checks = sharesAmong(planner, colder).map((share, at) => ({ task: colder[at], share }));
  const runs = await planCold(planner, tasks, sharesAmong(planner, tasks), checks);
  return runs.map((run) => ({ ...run, task: withBalance(run.task, 'on') }));
}

/** Near β = L/c, where the windings in space and in time are alike. Any ratio has the same limits, so a rough one does. */
async function findBetaRatio(planner: Planner, lattice: Lattice): Promise<number> {
  const logBeta = await bracketCrossing(planner, lattice);
  const beta = logBeta === undefined ? naturalBeta(lattice) : Math.exp(logBeta);
  return portable((beta * energyScale(lattice.model.cell)) / lattice.lengths[0], 3);
}

/**
 * The mean of the shares that serve the energy and the magnetization best. A sweep measures m² about equally well at
 * any size, and the energy per site with a variance that falls as its number of operators grows.
 */
function sharesAmong(planner: Planner, tasks: readonly ThermalTask[]): number[] {
  const lattice = buildLattice(tasks[0].model);
  const forms = formsOf(lattice.dimensions, symmetryOf(lattice));
  const costsOf = (variance: (task: ThermalTask) => number) =>
    tasks.map((task) => ({ size: task.model.size[0], cost: variance(task) * plannedSweep(planner, task) }));
  const forEnergy = sharesOf(
    costsOf((task) => 1 / sweepWork(task, 'thermalizing')),
    forms.energy,
  );
  if (lattice.dimensions === 1) return forEnergy;
  const forOrder = sharesOf(
    costsOf(() => 1),
    forms.magnetizationSquared,
  );
  return forEnergy.map((share, index) => (share + forOrder[index]) / 2);
}
