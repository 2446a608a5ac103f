import {
  estimateText,
  label,
  level,
  pointAt,
  type Axis,
  type Figure,
  type Label,
  type Table,
} from '@magnon/definition';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { describeQuality, residualFigure } from '../../../shared/figures/diagnostics.js';
import {
  describeWeight,
  fitResiduals,
  INVERSE_SIZE,
  residualsOf,
  scalingSeries,
  type Scaling,
} from '../../../shared/figures/extrapolation.js';
import { fittedSeries, limitPoint } from '../../../shared/figures/parts.js';
import type { limitSchema } from './fixed-momentum.js';

type Limit = z.output<typeof limitSchema>;

const Q_SQUARED: Axis = { name: 'qSquared', label: label`$q^{2}$`, including: [0] };

const waveLabel = (wavelength: number): Label => label`$q$ = 2π/${wavelength}`;

export const describeMomentumFit = (fit: Limit['extrapolation']): string =>
  `Fit of ${fit.form}, with 1/L = q/2π: ${describeQuality(fit)}.${describeWeight(fit)}`;

export const momentumTable = ({ momenta }: Limit): Table => ({
  header: [label`$q$ per cell`, label`From $L$`, label`Δ($q$) at $L$ → ∞`, label`$c(q)$`],
  rows: momenta.map(({ wavelength, points, gap, velocity }) => [
    `2π/${wavelength}`,
    points.map(({ size }) => size).join(', '),
    gap,
    velocity,
  ]),
});

/** First L → ∞ at each q, then q → 0 beside the other order of limits, and the dispersion that results. */
export const limitFigures = (limit: Limit, velocity: Estimate, simultaneous?: Scaling): Figure[] => [
  ...sizeLimitFigures(limit),
  ...momentumLimitFigures(limit, velocity, simultaneous),
  dispersionFigure(limit),
];

function sizeLimitFigures({ momenta }: Limit): Figure[] {
  const figure: Figure = {
    name: 'fixed momentum',
    title: 'Limit of infinite size at fixed q',
    caption: 'Each distance q from the ordering momentum is extrapolated on its own.',
    x: INVERSE_SIZE,
    y: { name: 'velocity', label: label`$c(q, L)$` },
    series: momenta.flatMap(({ wavelength, points, extrapolation, velocity }, group) =>
      scalingSeries({ points, extrapolation, value: velocity }, waveLabel(wavelength), group),
    ),
  };
  const tested = momenta.flatMap(({ wavelength, extrapolation: fit }) =>
    fit ? { label: waveLabel(wavelength), points: residualsOf(fit, ({ size }) => 1 / size) } : [],
  );
  return [figure, residualFigure(figure, tested)];
}

function momentumLimitFigures(
  { momenta, extrapolation: fit }: Limit,
  velocity: Estimate,
  simultaneous?: Scaling,
): Figure[] {
  // The fit's sizes are wavelengths in cells, and q is in inverse bond lengths.
  const qSquared = (inverseWavelength: number) =>
    (momenta[0].q * momenta[0].wavelength * inverseWavelength) ** 2;
  const [data, ...rest] = fittedSeries(
    momenta.map(({ q, velocity: { mean, error } }) => ({ x: q ** 2, y: mean, error })),
    (at) => fit.points.some(({ size }) => size === momenta[at].wavelength),
    fit.curve.map(({ inverseSize, value }) => ({ x: qSquared(inverseSize), y: value })),
  );
  const other = simultaneous?.extrapolation && simultaneous.value;
  const figure: Figure = {
    name: 'momentum limit',
    title: 'Limit q → 0 of the infinite lattice',
    caption: `${describeMomentumFit(fit)}${other ? ' The band takes both limits at once, with q = 2π/L.' : ''}`,
    x: Q_SQUARED,
    y: { name: 'velocity', label: label`$c(q)$` },
    series: [
      { ...data, label: label`$L$ → ∞` },
      ...rest,
      limitPoint(label`$q$ → 0: ${estimateText(velocity)}`, velocity),
      ...(other ? [level(label`$q$ = 2π/$L$ → 0: ${estimateText(other)}`, other, 1)] : []),
    ],
  };
  return [figure, ...fitResiduals(figure, fit, ({ size }) => qSquared(1 / size))];
}

const dispersionFigure = ({ momenta }: Limit): Figure => ({
  name: 'dispersion',
  title: 'Dispersion of the infinite lattice',
  caption: 'The gap at a distance q from the ordering momentum. The line only joins the points.',
  x: { name: 'q', label: label`$q$`, including: [0] },
  y: { name: 'gap', label: label`Δ($q$)`, including: [0] },
  series: [
    {
      kind: 'joined',
      label: label`$L$ → ∞`,
      points: momenta.map(({ q, gap }) => pointAt(q, gap)).sort((left, right) => left.x - right.x),
      group: 0,
    },
  ],
});
