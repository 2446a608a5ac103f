import { taskOf, type PreparedTask } from '@magnon/definition';
import { shareBudget } from './budget.js';
import type { Experiment } from './experiments.js';
import { RELEASED_SCAN, releasedScan } from './released.js';

/** An experiment with its part of the budget. */
export interface Trial {
  readonly experiment: Experiment;
  readonly task: PreparedTask;
}

/**
 * The tasks that share the budget. A folder that version 0.1.0 began keeps that version's shares, since others would
 * leave its data unused. `omitted` then names the experiments that were added since.
 */
export async function chooseTrials(
  wanted: readonly Experiment[],
  seconds: number,
  seed: number,
  hasBegun: (task: PreparedTask) => Promise<boolean>,
): Promise<{ trials: Trial[]; omitted: string[] }> {
  const current = trialsOf(wanted, seconds, seed);
  const earlier = wanted.filter(({ isAdded }) => !isAdded);
  const omitted = wanted.filter(({ isAdded }) => isAdded).map(({ name }) => name);

  const pooled = earlier.find(({ pool }) => pool === RELEASED_SCAN);
  const others = earlier.filter(({ pool }) => pool !== RELEASED_SCAN);
  const released = pooled ? trialsOf([...others, releasedScan(pooled)], seconds, seed) : [];
  const scan = released.find(({ experiment }) => experiment.name === RELEASED_SCAN);
  if (scan && (await hasBegun(scan.task))) return { trials: released, omitted };

  const trials = trialsOf(earlier, seconds, seed);
  for (const { task } of trials) {
    const isCurrent = current.some((trial) => trial.task.name === task.name);
    if (!isCurrent && (await hasBegun(task))) return { trials, omitted };
  }
  return { trials: current, omitted: [] };
}

/** A task's name holds its budget, so that a larger one is planned afresh, with larger lattices, beside the old data. */
function trialsOf(chosen: readonly Experiment[], seconds: number, seed: number): Trial[] {
  const budgets = shareBudget(chosen, seconds);
  return chosen.flatMap((experiment) => {
    const budget = budgets.get(experiment.name);
    if (budget === undefined) return [];
    const time = `${budget.toFixed(6).replace(/\.?0+$/, '')}s`;
    const task = taskOf(experiment.simulation, { ...experiment.input, time, seed });
    return { experiment, task: { ...task, name: `${experiment.name} (${time}, seed ${seed})` } };
  });
}
