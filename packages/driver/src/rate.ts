import { expectedOperators, type ThermalTask } from '@magnon/engine';
import { defineModel } from '@magnon/lattice';
import { processorSeconds, wallSeconds } from './clocks.js';
import type { DeviceEngine } from './device.js';

/** The last trial must be long in time and in work, so that on a busy machine it measures more than the wait for a core. */
const TRIAL = { seconds: 0.1, operators: 4e6, longestSeconds: 0.6 };
const MOST_CHAINS = 4096;

/**
 * A method plans as if a few chains could spend its budget, on long strings and long pilots. A device's hundreds of
 * chains cannot, since each is slow. So its plans count on this many, and the others add precision.
 */
export const PLANNED_CHAINS = 16;

const squareTask = (size: number): ThermalTask => ({
  kind: 'thermal',
  model: defineModel({ lattice: 'square', size }),
  beta: size / 2,
  measure: 'winding',
});

/** Roughly how many operator updates in a second a plan can count on, from a moment on a small lattice. */
export async function measureRate(engine: DeviceEngine): Promise<number> {
  if (engine.speedsFor) {
    // A smaller lattice would have no work for a team of lanes.
    const task = squareTask(32);
    const speeds = await engine.speedsFor(task, true);
    const sweeps = speeds.map(({ chains, measuring }) => Math.min(chains, PLANNED_CHAINS) / measuring);
    return Math.max(...sweeps) * expectedOperators(task);
  }
  const task = squareTask(8);
  const count = Math.min(MOST_CHAINS, engine.suggestChains(task));
  const chains = await engine.open([{ task, seed: 0, chains: count, groupSize: count }]);
  try {
    // The first sweeps pay for starting threads and compiling.
    await chains.sample([2]);
    for (let sweeps = 1, best = 0; ;) {
      const [began, computed] = [wallSeconds(), processorSeconds()];
      await chains.sample([sweeps]);
      const seconds = wallSeconds() - began;
      const operators = count * sweeps * expectedOperators(task);
      // A browser's clock may be too coarse to time a short trial.
      best = Math.max(best, operators / Math.max(seconds, TRIAL.seconds / 4));
      const hasWorked = operators >= TRIAL.operators || processorSeconds() - computed >= TRIAL.seconds;
      if (seconds >= (hasWorked ? TRIAL.seconds : TRIAL.longestSeconds)) return best;
      sweeps *= seconds < TRIAL.seconds / 4 ? 4 : 2;
    }
  } finally {
    await chains.dispose();
  }
}
