// Sizes at a fixed β/L, whose limit is that of T = 0.
import { checkThermalizationTime, findThermalization, type PlannedRun, type Planner } from '@magnon/driver';
import type { ThermalTask } from '@magnon/engine';
import { buildLattice, type Model } from '@magnon/lattice';
import { energyScale } from './energy-scales.js';

/** The plain sweeps that give the stiffness or the magnetization of a size to a useful error. */
export const USEFUL_SWEEPS = 6e4;
/** By dimension. */
export const LARGEST_SIZES = [512, 96, 32];
/** The runs at twice the β: their part of the time, and of the sweeps. */
const COLDER = { share: 0.12, sweepFraction: 0.5 };

/** `betaRatio` is βJ/L, with L the distance across the lattice and J the strongest coupling between cells. */
export function coldTask(model: Model, betaRatio: number): ThermalTask {
  const beta = (betaRatio * buildLattice(model).lengths[0]) / energyScale(model.cell);
  return { kind: 'thermal', model, beta: Number(beta.toPrecision(6)), measure: 'all' };
}

/** A run for each of the rising tasks, and for some a colder one that checks it. The shares of each kind add up to 1. */
export async function planCold(
  planner: Planner,
  tasks: readonly ThermalTask[],
  shares: readonly number[],
  colder: readonly (Pick<PlannedRun, 'task' | 'share'> | undefined)[],
): Promise<PlannedRun[]> {
  planner.checkFit(tasks[tasks.length - 1]);
  checkThermalizationTime(planner, tasks[tasks.length - 1]);
  const runs: PlannedRun[] = [];
  for (const [index, task] of tasks.entries()) {
    const [check, thermalization] = [colder[index], await findThermalization(planner, task)];
    runs.push({ task, thermalization, share: (1 - COLDER.share) * shares[index] });
    if (check) runs.push({ task: check.task, thermalization, ...COLDER, share: COLDER.share * check.share });
  }
  return runs;
}
