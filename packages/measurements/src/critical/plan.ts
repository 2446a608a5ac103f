import { findThermalization, tooShort, type Plan, type PlannedRun, type Planner } from '@magnon/driver';
import { sharesOf } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import * as z from 'zod/mini';
import { affordableSizes, plannedWork } from '../sizes/choose.js';
import { plannedSweep } from '../sizes/thermal.js';
import { findStart, SCAN_POINTS } from './bracket.js';
import { FOLLOW_POINTS, followCrossing, windowOf } from './follow.js';
import { PROBE_SWEEPS, proberOf } from './probe.js';
import { centreOf, pairsOf, searchedWindow, spread, taskAt, valueAt, type Scan, type Window } from './scan.js';

export const criticalNotes = z.object({
  /** The g or β of each run. */
  values: z.readonly(z.array(z.number())),
  /** The size at which the pilots' crossing left the bracket, if it did. */
  leftAt: z.optional(z.number()),
});
export type CriticalNotes = z.output<typeof criticalNotes>;

/** Each size but the last two has its double here. */
const LADDER = [4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];
/** A polynomial of the fourth degree, and two points to test it. */
const POINTS = 7;
/** The whole budget must afford this many sweeps of a further size. Its share of them gives its slope to about 1%. */
const USEFUL_SWEEPS = 5e5;
/** The sweeps of a size before it measures: two probes, and the thermalization of two chains at each point. */
const OVERHEAD_SWEEPS = 2 * FOLLOW_POINTS * PROBE_SWEEPS + 2 * POINTS * 64;
/** The part of the budget for one probe of each pair. */
const PILOT_PART = 0.03;

/** Finds a crossing in the bracket, follows it to the largest size, and samples each size around it. */
export async function planCritical(
  planner: Planner,
  scan: Scan,
  chosen?: readonly number[],
): Promise<Plan<CriticalNotes>> {
  const bracket = searchedWindow(scan);
  const taskIn = (window: Window, size: number) => taskAt(scan, size, valueAt(scan, centreOf(window)));
  const workOf = (size: number) => plannedSweep(planner, taskIn(bracket, size));
  const sizes = chosen ?? defaultSizes(planner, workOf);
  for (const size of sizes) planner.checkFit(taskIn(bracket, size));
  const pairs = pairsOf(sizes);
  checkTime(planner, sizes, pairs[0][1], workOf);

  const probe = proberOf(planner, scan, (PILOT_PART * plannedWork(planner)) / pairs.length);
  const start = await findStart(scan, pairs, probe);
  // The curves of such a transition may merge and never cross, so its whole bracket is sampled.
  if (start instanceof InputError && scan.expectation !== 'kosterlitz-thouless') throw start;
  const located = start instanceof InputError ? undefined : await followCrossing(scan, pairs, start, probe);
  const sampled = sizes.filter((size) => located?.some(({ pair }) => pair.includes(size)) ?? true);

  const shares = sharesOf(sampled.map((size) => ({ size, cost: workOf(size) })));
  const runs: PlannedRun[] = [];
  const values: number[] = [];
  for (const [at, size] of sampled.entries()) {
    const window = located ? windowOf(size, located) : bracket;
    const thermalization = await findThermalization(planner, taskIn(window, size));
    for (const value of spread(window, POINTS).map((coordinate) => valueAt(scan, coordinate))) {
      runs.push({ task: taskAt(scan, size, value), thermalization, share: shares[at] / POINTS });
      values.push(value);
    }
  }
  const lost = located && pairs.at(located.length);
  return { runs, notes: { values, ...(lost && { leftAt: lost[1] }) } };
}

function defaultSizes(planner: Planner, workOf: (size: number) => number): number[] {
  const sizes = affordableSizes(planner, LADDER, {
    cost: (size) => USEFUL_SWEEPS * workOf(size),
    overhead: (size) => OVERHEAD_SWEEPS * workOf(size),
  });
  // Fewer than four sizes give no limit.
  return LADDER.slice(0, Math.max(sizes.length, 4));
}

/** Refuses a time budget that the pilots and the thermalization alone would use up. */
function checkTime(
  planner: Planner,
  sizes: readonly number[],
  scanning: number,
  workOf: (size: number) => number,
): void {
  const { affordable = Infinity } = planner;
  const needed = sizes.reduce(
    (sum, size) => sum + OVERHEAD_SWEEPS * workOf(size),
    SCAN_POINTS * PROBE_SWEEPS * workOf(scanning),
  );
  if (needed > affordable)
    throw tooShort(planner, `to find the crossings of L = ${sizes.join(', ')}`, (4 * needed) / affordable);
}
