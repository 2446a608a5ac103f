import { curve, pointAt, type Label, type Point, type Quantity, type Series } from '@magnon/definition';
import type { Estimate } from '@magnon/statistics';

/** A number for a headline, if the result has it. */
export const quantityOf = (key: string, name: Label, value?: Estimate, note?: string): Quantity[] =>
  value ? [{ key, name, value, note }] : [];

/** A limit, at x = 0. */
export const limitPoint = (label: Label, value: Estimate): Series => ({
  kind: 'limit',
  label,
  points: [pointAt(0, value)],
});

/** Points, of which a fit may have left some out, and its line. With `own` they form one group, and one entry of the legend. */
export function fittedSeries(
  points: readonly Point[],
  isFitted: (index: number) => boolean,
  line: readonly Point[] = [],
  own?: { readonly label: Label; readonly group: number },
): Series[] {
  const [fitted, others] = [true, false].map((wanted) => points.filter((_, at) => isFitted(at) === wanted));
  const silent = own && { ...own, unlisted: true };
  return [
    { kind: 'data', label: 'QMC', points: fitted, group: 0, ...own },
    { kind: 'unfitted', label: 'not fitted', points: others, group: 0, ...silent },
    { ...curve('fit', line), ...silent },
  ];
}
