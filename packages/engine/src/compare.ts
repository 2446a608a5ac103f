import { FIXED_POINT, type Bin } from './bins.js';
import { descriptorOf } from './kinds/kinds.js';
import { chainShape } from './shape.js';
import type { Task } from './task.js';

/** How far the real columns of two engines may differ, relative to the largest of them. */
const ROUNDING = 1e-4;
/** A site's amplitude is an integer of about 2³¹/N, so past this many sites the rounding grows in proportion. */
const FINE_SITES = 2 ** 18;
/** Real columns below this size are compared as if they had it. */
const SMALLEST_SCALE = 0.01;

/** How two engines' bins for the same chains and sweeps compare. */
export interface BinComparison {
  /** Whether the counts and the integer columns are the same. */
  readonly identical: boolean;
  /** The largest difference in the other columns, relative to the largest of them. The GPU has them in f32. */
  readonly rounding: number;
  /** Whether they are identical, and the rounding is no more than f32 explains. */
  readonly agree: boolean;
}

/** Compares bins of one task, one by one. */
export function compareBins(task: Task, found: readonly Bin[], expected: readonly Bin[]): BinComparison {
  const { isExactColumn } = descriptorOf(task);
  const isExact = (_: bigint, column: number) => isExactColumn(column);
  const integers = (bins: readonly Bin[]) =>
    bins.map(({ samples, sums }) => [samples, sums.length, ...sums.filter(isExact)]).join(';');
  const identical = integers(found) === integers(expected);
  let rounding = 0;
  for (const [index, { samples, sums }] of identical ? expected.entries() : []) {
    let [scale, difference] = [SMALLEST_SCALE * FIXED_POINT * samples, 0];
    for (let column = 0; column < sums.length; column++) {
      if (isExactColumn(column)) continue;
      scale = Math.max(scale, Math.abs(Number(sums[column])));
      difference = Math.max(difference, Math.abs(Number(found[index].sums[column] - sums[column])));
    }
    if (difference > 0) rounding = Math.max(rounding, difference / scale);
  }
  const allowed = ROUNDING * Math.max(1, chainShape(task.model).sites / FINE_SITES);
  return { identical, rounding, agree: identical && rounding <= allowed };
}
