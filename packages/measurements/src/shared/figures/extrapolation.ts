import {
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
import type { BinDiagnostics } from '../estimators/diagnostics.js';
import { describeQuality, diagnosticsOfRuns, residualFigure } from './diagnostics.js';
import { fittedSeries, limitPoint } from './parts.js';

export type SizeFit = z.output<typeof sizeFit>;

/** A quantity at several sizes. Its limit `value` is drawn only with an `extrapolation`. */
export interface Scaling {
  readonly points: readonly { readonly size: number; readonly value: Estimate }[];
  readonly extrapolation?: SizeFit;
  readonly value: Estimate;
}

export const INVERSE_SIZE: Axis = { name: 'inverseSize', label: label`1/$L$`, including: [0] };
export const sizeLabel = (size: number): Label => label`$L$ = ${size}`;

/** The checks of each size's bins. */
export const diagnosticsOfSizes = (
  quantity: string,
  sizes: readonly { size: number; diagnostics?: BinDiagnostics }[],
): Figure[] =>
  diagnosticsOfRuns(
    quantity,
    sizes.map(({ size, diagnostics }) => ({ label: sizeLabel(size), diagnostics })),
  );

/** The sizes, their fit and its limit. With a name they form one group, and one entry of the legend. */
export function scalingSeries(
  { points, extrapolation: fit, value: limit }: Scaling,
  name?: Label,
  group = 0,
): Series[] {
  const own = name === undefined ? undefined : { label: name, group };
  const series = fittedSeries(
    points.map(({ size, value }) => pointAt(1 / size, value)),
    (at) => !fit || fit.points.some(({ size }) => size === points[at].size),
    fit?.curve.map(({ inverseSize, value }) => ({ x: inverseSize, y: value })),
    own,
  );
  const drawn = limitPoint(label`$L$ → ∞: ${estimateText(limit)}`, limit);
  return fit ? [...series, own ? { ...drawn, ...own, unlisted: true } : drawn] : series;
}

type Fit<Fitted = unknown> = Omit<SizeFit, 'points' | 'curve'> & {
  readonly points: readonly (Fitted & { residual: number })[];
};

/** `range` is that of the fitted points, such as L ≥ 8. */
export function describeFitTo(fit: Fit, range: string): string {
  const parameters = Object.entries(fit.parameters).map(
    ([name, value]) => `${name} = ${estimateText(value)}`,
  );
  return `Fit of ${fit.form} to ${range}: ${[describeQuality(fit), ...parameters].join(', ')}.${describeWeight(fit)}`;
}

export const describeFit = (fit: SizeFit): string => describeFitTo(fit, `L ≥ ${fit.points[0].size}`);

/** The sentence that follows a fit which is one of several in an average. */
export const describeWeight = ({ weight }: Pick<SizeFit, 'weight'>): string =>
  weight === undefined
    ? ''
    : ` The result is an average over fits, in which this one weighs ${formatNumber(100 * weight, 2)}%.`;

/** A fit with no degrees of freedom has none: its zeros would pass for a perfect fit. */
export const residualsOf = <Fitted>(
  { points, degreesOfFreedom }: Pick<Fit<Fitted>, 'points' | 'degreesOfFreedom'>,
  xOf: (point: Fitted) => number,
): Point[] => (degreesOfFreedom > 0 ? points.map((point) => ({ x: xOf(point), y: point.residual })) : []);

/** The residuals of a figure's only fit, if it has one. */
export const fitResiduals = <Fitted>(
  figure: Figure,
  fit: Fit<Fitted> | undefined,
  xOf: (point: Fitted) => number,
): Figure[] =>
  fit
    ? [
        residualFigure(
          figure,
          [{ label: fit.form, points: residualsOf(fit, xOf) }],
          `${describeQuality(fit)}.`,
        ),
      ]
    : [];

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
  return fit
    ? [figure, ...largeSizes(figure, scaling), ...fitResiduals(figure, fit, ({ size }) => 1 / size)]
    : [figure];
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
