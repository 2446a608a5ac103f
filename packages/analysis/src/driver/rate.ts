import { expectedOperators, simulate, type Engine, type ThermalTask } from '@magnon/engine';
import { defineModel } from '@magnon/lattice';

const TRIAL_SECONDS = 0.15;
const MOST_CHAINS = 4096;

/** Roughly how many operators the engine updates in a second, from a moment on a small lattice. */
export async function measureRate(engine: Engine): Promise<number> {
  const task: ThermalTask = {
    kind: 'thermal',
    model: defineModel({ lattice: 'square', size: 8 }),
    beta: 4,
    measure: 'winding',
  };
  const chains = Math.min(MOST_CHAINS, engine.suggestChains(task));
  const spec = { task, seed: 0, chains, groupSize: chains };
  // The first run pays for starting threads and compiling.
  await simulate(engine, [{ spec, thermalization: 0, goal: { sweeps: 2 }, maxBins: 1 }]);
  const [record] = await simulate(engine, [
    { spec, thermalization: 2, goal: { seconds: TRIAL_SECONDS }, maxBins: 1 },
  ]);
  return (chains * (record.thermalized + record.sweeps) * expectedOperators(task)) / record.seconds;
}
