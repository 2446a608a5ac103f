import {
  curve,
  estimateText,
  formatNumber,
  label,
  pointAt,
  type Axis,
  type Figure,
  type Label,
  type Point,
  type Series,
} from '@magnon/definition';
import type { sizeFit } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { describeQuality, residualFigure } from './diagnostics.js';

export type SizeFit = z.output<typeof sizeFit>;

/** A quantity at several sizes. Its limit `value` is drawn only with an `extrapolation`. */
export interface Scaling {
  readonly points: readonly { readonly size: number; readonly value: Estimate }[];
  readonly extrapolation?: SizeFit;
  readonly value: Estimate;
}

export const INVERSE_SIZE: Axis = { name: 'inverseSize', label: label`1/$L$`, including: [0] };
export const VELOCITY_AT_SIZE: Axis = { name: 'velocity', label: label`$c(L)$` };

/** The sizes, their fit and its limit. With a name they form one group, and one entry of the legend. */
export function scalingSeries(
  { points, extrapolation: fit, value: limit }: Scaling,
  name?: Label,
  group = 0,
): Series[] {
  const isFitted = (size: number) => !fit || fit.points.some((point) => point.size === size);
  const pointsOf = (fitted: boolean) =>
    points.filter(({ size }) => isFitted(size) === fitted).map(({ size, value }) => pointAt(1 / size, value));
  const own = name === undefined ? {} : { label: name, group, unlisted: true };
  const series: Series[] = [
    { kind: 'data', label: name ?? 'QMC', points: pointsOf(true), group },
    { kind: 'unfitted', label: 'not fitted', points: pointsOf(false), group, ...own },
  ];
  if (!fit) return series;
  const line = fit.curve.map(({ inverseSize, value }) => ({ x: inverseSize, y: value }));
  return [
    ...series,
    { ...curve('fit', line), ...own },
    { kind: 'limit', label: label`$L$ → ∞: ${estimateText(limit)}`, points: [pointAt(0, limit)], ...own },
  ];
}

export function describeFit(fit: SizeFit): string {
  const parameters = Object.entries(fit.parameters).map(
    ([name, value]) => `${name} = ${estimateText(value)}`,
  );
  return `Fit of ${fit.form} to L ≥ ${fit.points[0].size}: ${[describeQuality(fit), ...parameters].join(', ')}.${describeWeight(fit)}`;
}

/** The sentence that follows a fit which is one of several in an average. */
export const describeWeight = ({ weight }: Pick<SizeFit, 'weight'>): string =>
  weight === undefined
    ? ''
    : ` The result is an average over fits, in which this one weighs ${formatNumber(100 * weight, 2)}%.`;

/** A fit with no degrees of freedom has none: its zeros would pass for a perfect fit. */
export const sizeResiduals = ({ points, degreesOfFreedom }: SizeFit): Point[] =>
  degreesOfFreedom > 0 ? points.map(({ size, residual }) => ({ x: 1 / size, y: residual })) : [];

/** The small sizes hide the approach to the limit once they lie this many times farther from it than the large. */
const ZOOM = { gain: 4, fewestSizes: 3 };

/** A quantity against 1/L, the largest sizes on a finer scale if they need one, and the residuals. */
export function scalingFigures(name: string, title: string, y: Axis, scaling: Scaling): Figure[] {
  const fit = scaling.extrapolation;
  const series = scalingSeries(scaling);
  const caption = fit
    ? `${describeFit(fit)} The bar of the limit includes its systematic error.`
    : 'The values are not extrapolated.';
  const figure: Figure = { name, title, caption, x: INVERSE_SIZE, y, series };
  if (!fit) return [figure];
  const residuals = residualFigure({ name, title, caption: `${describeQuality(fit)}.` }, INVERSE_SIZE, [
    { label: fit.form, points: sizeResiduals(fit) },
  ]);
  return [figure, ...largeSizes(figure, scaling), residuals];
}

function largeSizes(figure: Figure, { points, value: limit }: Scaling): Figure[] {
  const distanceOf = (some: Scaling['points']) =>
    Math.max(...some.map(({ value }) => Math.abs(value.mean - limit.mean) + value.error));
  const rising = points.toSorted((left, right) => left.size - right.size);
  const first = rising.findIndex(
    (_, index) => ZOOM.gain * distanceOf(rising.slice(index)) < distanceOf(rising),
  );
  if (first < 0 || rising.length - first < ZOOM.fewestSizes) return [];
  const { size } = rising[first];
  const series = figure.series.map((one) => ({
    ...one,
    points: one.points.filter(({ x }) => x <= 1.05 / size),
  }));
  const caption = `The sizes L ≥ ${size} on a finer scale, with the same fit.`;
  return [
    { ...figure, name: `${figure.name} large`, title: `${figure.title}, large sizes`, caption, series },
  ];
}
