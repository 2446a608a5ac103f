import type { Planner } from '@magnon/driver';
import { zScore } from '@magnon/statistics';
import { SIGMAS } from '../../shared/estimators/estimates.js';
import { PILOT_START, runPilots } from '../../shared/planning/pilots.js';
import { plannedSweep } from '../../shared/planning/sweep-cost.js';
import { clearPoints } from './curve.js';
import { pointOf, type Observable, type Point } from './point.js';
import { coordinateOf, spread, taskAt, valueAt, type Pair, type Scan, type Window } from './scan.js';

/** Pilots of a pair of sizes at the same values, in rising order of the coordinate. */
export type Probe = readonly [small: readonly Point[], large: readonly Point[]];

/** Runs pilots at `count` points across a window. */
export type Prober = (pair: Pair, window: Window, count: number) => Promise<Probe>;

const CHAINS = 2;
/** Measurements at one point. */
const SAMPLES = { fewest: 256, most: 2 ** 12 };

/** The least that one point of a pilot costs, in sweeps. */
export const PROBE_SWEEPS = SAMPLES.fewest + CHAINS * PILOT_START;

/** Each probe takes about `allowance` operator updates. */
export const proberOf =
  (planner: Planner, scan: Scan, allowance: number): Prober =>
  async ([small, large], window, count) => {
    const values = spread(window, count).map((coordinate) => valueAt(scan, coordinate));
    const tasks = [small, large].flatMap((size) => values.map((value) => taskAt(scan, size, value)));
    const work = tasks.reduce((sum, task) => sum + plannedSweep(planner, task), 0);
    const sweeps = Math.ceil(Math.min(Math.max(allowance / work, SAMPLES.fewest), SAMPLES.most) / CHAINS);
    const records = await runPilots(planner, tasks, sweeps, CHAINS);
    const points = records.map((record, at) => pointOf(scan, record, values[at % count]));
    return [points.slice(0, count), points.slice(count)];
  };

/** A point at which the two sizes clearly differ. */
export interface Side {
  readonly coordinate: number;
  /** In order, the larger lattice has the larger scaled stiffness and the smaller Binder ratio. */
  readonly isOrdered: boolean;
}

export const sidesOf = ([small, large]: Probe, observable: Observable): Side[] =>
  small.flatMap((point, at) => {
    const growth = (name: Observable) => zScore(large[at][name], point[name]);
    const coordinate = coordinateOf(point.value);
    if (Math.abs(growth(observable)) > SIGMAS)
      return { coordinate, isOrdered: growth(observable) > 0 === (observable === 'scaledStiffness') };
    // Deep in a disordered phase nothing winds, so the stiffnesses of two sizes are alike. The Binder ratios are not.
    const winds = clearPoints([large[at]], 'scaledStiffness').length > 0;
    return !winds && growth('binderRatio') > SIGMAS ? { coordinate, isOrdered: false } : [];
  });

/** A window with order at one end and none at the other. */
export interface Change extends Window {
  /** +1 if the order is at the upper end, and otherwise −1. */
  readonly towardsOrder: number;
}

export const changesOf = (sides: readonly Side[]): Change[] =>
  sides
    .slice(1)
    .flatMap(({ coordinate, isOrdered }, at) =>
      isOrdered === sides[at].isOrdered
        ? []
        : { from: sides[at].coordinate, to: coordinate, towardsOrder: isOrdered ? 1 : -1 },
    );

/** Where the search starts, and the observable that showed it. */
export interface Start extends Change {
  readonly observable: Observable;
}
