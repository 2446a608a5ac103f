import {
  expectedOperators,
  GROWING_SWEEPS,
  secondsPerSweep,
  sweepWork,
  withUpdate,
  type Chains,
  type Engine,
  type Task,
  type ThermalTask,
} from '@magnon/engine';
import { defineModel } from '@magnon/lattice';
import type { DeviceEngine, Speed } from './device.js';

/** The workload of all timings has β/L near 1/c of the square lattice, where a winding run spends its time. */
export const BETA_PER_SIZE = 0.603;

/** A winding run on the square lattice, by which engines are timed. */
export const workloadAt = (size: number): ThermalTask => ({
  kind: 'thermal',
  model: defineModel({ lattice: 'square', size }),
  beta: Number((BETA_PER_SIZE * size).toPrecision(3)),
  measure: 'winding',
});

/**
 * A method plans as if a few chains could spend its budget, on long strings and long pilots. A device's hundreds of
 * chains cannot, since each is slow. So its plans count on this many, and the others add precision.
 */
export const PLANNED_CHAINS = 16;

const SPEED_SECONDS = 0.03;
/** A trial of the rate must be long in time and in work, so that on a busy machine it measures more than the wait for a core. */
const RATE = { seconds: 0.1, operators: 4e6, longestSeconds: 0.6, mostChains: 4096 };

/** The time that all threads of this program have computed for. It is infinite in a browser, which does not tell. */
export function processorSeconds(): number {
  const usage = globalThis.process?.cpuUsage?.();
  return usage ? (usage.user + usage.system) / 1e6 : Infinity;
}

/** Opens chains whose strings have grown, and whose first calls have paid for threads, compiling and a device's check. */
async function withTrial<Value>(
  engine: Engine,
  task: Task,
  count: number,
  use: (chains: Chains) => Promise<Value>,
): Promise<Value> {
  const chains = await engine.open([{ task, seed: 0, chains: count, groupSize: count }]);
  try {
    await chains.thermalize(GROWING_SWEEPS);
    await chains.sample([1]);
    return await use(chains);
  } finally {
    await chains.dispose();
  }
}

/** Times this many chains of a task on an engine, for a few tenths of a second if their sweeps are short. */
export function measureSpeed(engine: Engine, task: Task, count: number): Promise<Speed> {
  // It takes two long trials, since one may have been held up.
  const timing = (long = 0) => ({ seconds: SPEED_SECONDS, isSound: () => ++long > 1 });
  return withTrial(engine, task, count, async (chains) => ({
    chains: count,
    thermalizing: await secondsPerSweep((sweeps) => chains.thermalize(sweeps), timing()),
    measuring: await secondsPerSweep((sweeps) => chains.sample([sweeps]), timing()),
  }));
}

/**
 * Roughly how many operator updates in a second a plan can count on, from a moment on a small lattice. A device is
 * timed with the `update` that the plan will use; see `updateToTime`.
 */
export async function measureRate(
  engine: DeviceEngine,
  update: 'loops' | 'worms' = 'loops',
): Promise<number> {
  if (engine.speedsFor) {
    const hasTeams = update === 'loops';
    // A smaller lattice would have no work for a team of lanes.
    const task = withUpdate(workloadAt(hasTeams ? 32 : 8), update);
    const speeds = await engine.speedsFor(task, true);
    const sweeps = speeds.map(({ chains, measuring }) => Math.min(chains, PLANNED_CHAINS) / measuring);
    return Math.max(...sweeps) * (hasTeams ? expectedOperators(task) : sweepWork(task));
  }
  const task = workloadAt(8);
  const count = Math.min(RATE.mostChains, engine.suggestChains(task));
  const operators = count * expectedOperators(task);
  let computed = 0;
  const perSweep = await withTrial(engine, task, count, (chains) =>
    secondsPerSweep((sweeps) => ((computed = processorSeconds()), chains.sample([sweeps])), {
      seconds: RATE.seconds,
      isSound: ({ sweeps, seconds }) =>
        sweeps * operators >= RATE.operators ||
        processorSeconds() - computed >= RATE.seconds ||
        seconds >= RATE.longestSeconds,
    }),
  );
  return operators / perSweep;
}

/** The seconds of a sweep of any number of chains. */
export const sweepSeconds = (speed: Speed, chains: number, kind: 'thermalizing' | 'measuring'): number =>
  speed[kind] * Math.max(1, chains / speed.chains);

/**
 * The speed that gives the most measurements in this time, after thermalizing. If none gives any, it is the one that
 * thermalizes first.
 */
export function bestSpeed(speeds: readonly Speed[], thermalization = 0, seconds = Infinity): Speed {
  const merit = ({ chains, thermalizing, measuring }: Speed) => {
    const measuringPart = 1 - (thermalization * thermalizing) / seconds;
    return measuringPart > 0 ? (measuringPart * chains) / measuring : -thermalizing;
  };
  return speeds.reduce((best, speed) => (merit(speed) > merit(best) ? speed : best));
}
