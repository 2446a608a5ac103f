import { evenShare, median, stepsOf } from '@magnon/fitting';

/** Tests that tell the parts of a table apart by their numbers alone, since few files label them. */

export type Matrix = readonly (readonly number[])[];

export const columnOf = (matrix: Matrix, column: number): number[] => matrix.map((row) => row[column]);

export const transpose = (matrix: Matrix): number[][] => matrix[0].map((_, at) => columnOf(matrix, at));

export const average = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value / values.length, 0);

/** From 0 for equal numbers to 1 for those of very different size or of opposite sign. */
export const contrast = (left: number, right: number): number =>
  Math.abs(left - right) / (Math.abs(left) + Math.abs(right)) || 0;

/** Whether a column could hold times: it rises, and by more than sorted measurements of one quantity would. */
export const isRising = (values: readonly number[]): boolean =>
  values[0] >= 0 &&
  stepsOf(values).every((step) => step > 0) &&
  (values[0] < values[values.length - 1] / 2 || (values.length > 3 && evenShare(values) === 1));

/** Whether time runs down the rows. Bins differ only by noise, and times by the decay. */
export function decaysDownwards(matrix: Matrix): boolean {
  // Later times may be mere noise, and so the largest of the first rows is the one to judge by.
  const size = (row: readonly number[]) => Math.abs(median(row));
  const [top] = matrix.slice(0, 3).sort((left, right) => size(right) - size(left));
  const across = average(top.slice(1).map((cell) => contrast(top[0], cell)));
  const down = contrast(median(matrix[0]), median(matrix[matrix.length >> 1]));
  return down > 0.02 && down > 3 * across;
}

/** Whether a column numbers or labels the rows, where `beside` holds measurements. */
export function isLabelColumn(column: readonly number[], beside: readonly number[]): boolean {
  const distinct = (values: readonly number[]) => new Set(values).size;
  if (distinct(column) === 1) return false;
  const steps = stepsOf(column);
  if (Math.round(evenShare(column) * steps.length) > Math.max(2, steps.length / 2)) return true;
  const isWhole = column.every(Number.isInteger);
  // Ten measurements are in order by chance once in two million times.
  if (isWhole && column.length >= 10 && distinct(steps.map(Math.sign).filter(Boolean)) === 1 && median(steps))
    return true;
  // Rounding can also make G whole or repetitive, but cannot make it scatter far more than its neighbour.
  const scatter = (values: readonly number[]) => average(values.map((value) => contrast(value, values[0])));
  const isCoarser =
    (isWhole && !beside.every(Number.isInteger)) ||
    4 * distinct(column) <= Math.min(distinct(beside), column.length);
  return isCoarser && scatter(column) > 5 * scatter(beside);
}
