import type { Engine, Task } from '@magnon/engine';
import { wallSeconds } from './clocks.js';

/**
 * How fast some hardware runs a task. Up to `chains` run side by side, so fewer do not make a sweep any shorter, and
 * thermalization takes its number of sweeps times that latency.
 */
export interface Speed {
  readonly chains: number;
  /** The seconds of one sweep of those chains, without measurements and with them. */
  readonly thermalizing: number;
  readonly measuring: number;
}

/** A string that starts empty is near its full length after this many sweeps. */
const GROWING_SWEEPS = 5;
const TIMING = { seconds: 0.04, mostSweeps: 2 ** 14 };

/** Times this many chains of a task on an engine, for a few tenths of a second if their sweeps are short. */
export async function measureSpeed(engine: Engine, task: Task, count: number): Promise<Speed> {
  const chains = await engine.open([{ task, seed: 0, chains: count, groupSize: count }]);
  try {
    // The first call of each kind pays for compiling, and on a device for a check.
    await chains.thermalize(GROWING_SWEEPS);
    const thermalizing = await secondsPerSweep((sweeps) => chains.thermalize(sweeps));
    await chains.sample([1]);
    const measuring = await secondsPerSweep((sweeps) => chains.sample([sweeps]));
    return { chains: count, thermalizing, measuring };
  } finally {
    await chains.dispose();
  }
}

/** The best of ever longer timings. It takes two long ones, since one may have been held up. */
async function secondsPerSweep(run: (sweeps: number) => Promise<unknown>): Promise<number> {
  let best = Infinity;
  for (let sweeps = 1, long = 0; long < 2;) {
    const began = wallSeconds();
    await run(sweeps);
    const seconds = wallSeconds() - began;
    best = Math.min(best, seconds / sweeps);
    if (seconds >= TIMING.seconds || sweeps >= TIMING.mostSweeps) long++;
    else sweeps *= seconds < TIMING.seconds / 4 ? 4 : 2;
  }
  return best;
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
