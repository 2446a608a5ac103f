import { expectedOperators } from '@magnon/engine';
import { buildLattice, InputError, type Model } from '@magnon/lattice';
import type { Planner } from '../driver/method.js';
import { sizeLadder } from '../scaling/sizes.js';
import { naturalBeta, SEARCH_SWEEPS, windingTask } from './search.js';

/** The sweeps that the whole budget must afford at a size, for it to be worth adding, and for it to be usable at all. */
const SWEEPS = { worthwhile: 3e5, usable: 3e4 };
/** An extrapolation is hardly tested with fewer sizes. */
const WANTED_SIZES = 5;
/** Under a budget of sweeps, the default sizes end at strings of this many operators. */
const LONGEST_STRING = 12_000;
/** No default size is more than this many times the smallest: it would add noise, and remove no bias. */
const WIDEST_RANGE = 16;

/** Refuses a time budget that the search for β* alone would use up. */
export function checkBudget({ affordable }: Planner, models: readonly Model[]): void {
  if (affordable === undefined) return;
  const operators = models.map((model) =>
    expectedOperators(windingTask(model, naturalBeta(buildLattice(model)))),
  );
  const needed = 2 * SEARCH_SWEEPS * operators.reduce((sum, count) => sum + count, 0);
  if (needed <= affordable) return;
  throw new InputError(
    `The time is too short to find β* at L = ${models.map(({ size }) => size[0]).join(', ')}. ` +
      `Allow at least ${Number((Math.ceil(needed / affordable) * 2).toPrecision(2))} times as long, or choose smaller sizes.`,
  );
}

/** The default sizes, given the operators in a string at each. The smallest is always among them. */
export function affordableSizes(
  { affordable = LONGEST_STRING * SWEEPS.worthwhile }: Planner,
  smallest: number,
  operatorsAt: (size: number) => number,
): number[] {
  const allowing = (sweeps: number) =>
    sizeLadder(
      smallest,
      (size) =>
        size === smallest || (size <= WIDEST_RANGE * smallest && sweeps * operatorsAt(size) <= affordable),
    );
  const sizes = allowing(SWEEPS.worthwhile);
  if (sizes.length >= WANTED_SIZES) return sizes;
  return allowing(SWEEPS.usable).slice(0, WANTED_SIZES);
}
