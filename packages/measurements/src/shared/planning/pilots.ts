// The thermal pilots that search for a β or a coupling.
import { tooShort, type Planner } from '@magnon/driver';
import type { RunRecord, ThermalTask } from '@magnon/engine';
import type { Model } from '@magnon/lattice';
import { jackknife } from '@magnon/statistics';
import { sampleOf } from '../estimators/derived.js';
import { thermalData, type ObservableName } from '../estimators/observables.js';

/** A pilot only places the production, so a trace of the cold start does no harm. */
export const PILOT_START = 32;
/** A change is sought within 2⁶ of where the search starts. */
export const MOST_DOUBLINGS = 6;

/** The cheapest thermal run. */
export const windingTask = (model: Model, beta: number): ThermalTask => ({
  kind: 'thermal',
  model,
  beta,
  measure: 'winding',
});

export const runPilots = (planner: Planner, tasks: readonly ThermalTask[], sweeps: number, chains?: number) =>
  planner.pilot(tasks.map((task) => ({ task, sweeps, chains, thermalization: PILOT_START })));

export function meanOf(record: RunRecord, name: ObservableName): number {
  const { series, observables } = thermalData(record);
  return jackknife(sampleOf(series), observables[name]).mean;
}

/** Refuses a time budget of less than this work, and asks for `ample` times the work. `purpose` goes on from "too short". */
export function requireWork(planner: Planner, work: number, ample: number, purpose: string): void {
  const { affordable = Infinity } = planner;
  if (work > affordable) throw tooShort(planner, purpose, (ample * work) / affordable);
}

/**
 * The logarithm at which pilots change their sign from − to +. From `start` the argument doubles or halves until they
 * do, and the bracket is then halved down to `width`. It is ±Infinity if they keep their sign in that direction.
 */
export async function findChange(
  signAt: (logarithm: number) => Promise<number>,
  start: number,
  width: number,
): Promise<number> {
  let [below, above, next] = [-Infinity, Infinity, start];
  for (let step = 0; above - below > width; step++) {
    if (step > MOST_DOUBLINGS && above - below === Infinity) return above + below;
    const sign = Math.sign(await signAt(next));
    if (sign === 0) return next;
    if (sign < 0) below = next;
    else above = next;
    next = above - below === Infinity ? next - sign * Math.LN2 : (above + below) / 2;
  }
  return next;
}
