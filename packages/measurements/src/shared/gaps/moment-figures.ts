import {
  curve,
  estimateText,
  formatNumber,
  label,
  level,
  plainText,
  pointAt,
  sampled,
  type Axis,
  type Figure,
  type Label,
  type Series,
} from '@magnon/definition';
import type { Moments } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import { polynomialAt } from '../estimators/estimates.js';
import { residualFigure } from '../figures/diagnostics.js';

interface Gap {
  readonly name: string;
  readonly label: Label;
  readonly gap: Estimate;
}

const WINDOW: Axis = { name: 'betaInt', label: label`$β_{int}$` };

/** The two extrapolations of the moment estimator: in the order n, and then in the range β_int. */
export const momentFigures = (gap: Gap, found: Moments): Figure[] => [
  orderFigure(gap, found),
  ...windowFigures(gap, found),
];

const orderFigure = (gap: Gap, { windows }: Moments): Figure => ({
  name: `moment orders ${gap.name}`,
  title: `Moment estimates against their order, ${plainText(gap.label)}`,
  caption: 'Each range of integration is extrapolated by a quadratic in 1/n.',
  x: { name: 'inverseOrder', label: label`1/$n$`, including: [0] },
  y: { name: 'gap', label: label`Δ($n, β_{int}$)` },
  series: windows.flatMap(({ betaInt, orders, polynomial, limit }, group): Series[] => {
    const name = label`$β_{int}$ = ${formatNumber(betaInt, 3)}`;
    const points = orders.map((value, index) => pointAt(1 / (index + 1), value));
    const valueAt = (x: number) => polynomialAt(polynomial, x);
    return [
      { kind: 'data', label: name, points, group },
      curve(name, sampled(0, 1, valueAt), group),
      { kind: 'limit', label: name, points: [pointAt(0, limit)], group, unlisted: true },
    ];
  }),
});

function windowFigures(gap: Gap, { windows, approach }: Moments): Figure[] {
  const points = windows.map(({ betaInt, limit }) => pointAt(betaInt, limit));
  const valueAt = (x: number) =>
    approach ? approach.gap + approach.amplitude * Math.exp(-approach.decay * x) : NaN;
  const figure: Figure = {
    name: `moment windows ${gap.name}`,
    title: `Moment estimates against their range, ${plainText(gap.label)}`,
    caption: approach
      ? 'The limits of infinite order, with the fit Δ + a exp(−b β_int).'
      : 'The limits of infinite order. They are too few to extrapolate.',
    x: WINDOW,
    y: { name: 'gap', label: label`Δ($n$ → ∞, $β_{int}$)` },
    series: [
      { kind: 'data', label: gap.label, points, group: 0 },
      curve('fit', sampled(points[0].x, points[points.length - 1].x, valueAt)),
      level(label`Δ = ${estimateText(gap.gap)}`, gap.gap),
    ],
  };
  const residuals = windows.map(({ betaInt, limit }) => ({
    x: betaInt,
    y: (limit.mean - valueAt(betaInt)) / limit.error,
  }));
  const caption = 'The ranges share their bins, so neighbours are correlated.';
  return [figure, residualFigure(figure, [{ label: gap.label, points: residuals }], caption)];
}
