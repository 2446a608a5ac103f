import type { Planner } from '@magnon/driver';
import { expectedOperators, withRewiring, type ThermalTask } from '@magnon/engine';
import { sizeLadder } from './ladder.js';

/** What a method asks of its default sizes. */
export interface SizeLimits {
  readonly smallest: number;
  readonly largest: number;
  /** The plain sweeps that the whole budget must afford at a size, for it to be worth adding. */
  readonly worthwhile: number;
  /** The same for a rewired size. It needs few sweeps, so it is worth adding once thermalization is a small part. */
  readonly rewired: number;
  /** The same for a size to be usable at all. */
  readonly usable: number;
  /** Under a budget of sweeps, the sizes end at strings of this many operators. */
  readonly longestString: number;
}

/** An extrapolation is hardly tested with fewer sizes. */
const WANTED_SIZES = 5;

/** The sizes that a budget affords, given the task at each. The smallest is always among them. */
export function sizesWithin(
  planner: Planner,
  limits: SizeLimits,
  taskAt: (size: number) => ThermalTask,
): number[] {
  const { smallest, largest, worthwhile, rewired, usable, longestString } = limits;
  const { affordable = longestString * worthwhile } = planner;
  const allowing = (sweepsOf: (task: ThermalTask) => number) =>
    sizeLadder(smallest, (size) => {
      if (size === smallest || size > largest) return size === smallest;
      const task = withRewiring(taskAt(size), planner.rewire);
      return sweepsOf(task) * expectedOperators(task) <= affordable;
    });
  const isTimed = planner.affordable !== undefined;
  const sizes = allowing(({ rewire }) => (rewire && isTimed ? rewired : worthwhile));
  return sizes.length >= WANTED_SIZES ? sizes : allowing(() => usable).slice(0, WANTED_SIZES);
}
