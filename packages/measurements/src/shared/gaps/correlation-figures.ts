import {
  curve,
  estimateText,
  formatNumber,
  label,
  level,
  plainText,
  position,
  type Axis,
  type Figure,
  type Label,
  type Point,
  type Series,
} from '@magnon/definition';
import type { Curve, gapAnalysis } from '@magnon/fitting';
import * as z from 'zod/mini';
import type { BinDiagnostics } from '../estimators/diagnostics.js';
import { describeQuality, diagnosticsOfRuns, residualFigure } from '../figures/diagnostics.js';
import { momentFigures } from './moment-figures.js';

/** `name` goes into file names, and `label` into legends and titles. */
export type NamedGap = z.output<typeof gapAnalysis> & {
  readonly name: string;
  readonly label: Label;
  readonly diagnostics?: BinDiagnostics;
};

const IMAGINARY_TIME: Axis = { name: 'time', label: label`imaginary time $τ$` };
const OPERATOR_TIME: Axis = { name: 'operators', label: label`operators $t$` };

/** Each momentum has a time scale of its own. */
const FITTED_RANGE: Axis = { name: 'relativeTime', label: 'time / last time fitted' };

export const timeAxis = (projector?: string): Axis =>
  projector === 'power' ? OPERATOR_TIME : IMAGINARY_TIME;

/** Once its error exceeds this part of its size, a point is noise that would set the scale of the figure. */
const NOISE = 0.5;
/** More symbols than this merge into a band, and hide the fit. */
const DENSE = 30;

function aboveNoise({ times, means, errors }: Curve): Point[] {
  const points = times.map((x, index) => ({ x, y: means[index], error: errors[index] }));
  const noisy = points.findIndex(({ y, error }) => !(error < NOISE * y));
  return noisy < 0 ? points : points.slice(0, noisy);
}

const along = (times: readonly number[], values: readonly number[]): Point[] =>
  times.map((x, index) => ({ x, y: values[index] }));

const shares = (times: readonly number[]): number[] => times.map((time) => time / times[times.length - 1]);

const gapLabel = ({ gap }: NamedGap): Label => label`Δ = ${estimateText(gap)}`;

/** Q(t) of all the gaps, then for each R(t) and what its estimator did, then the diagnostics. */
export function correlationFigures(gaps: readonly NamedGap[], time: Axis): Figure[] {
  const fits = gaps.flatMap(({ label, fit }) =>
    fit ? { label, points: along(shares(fit.times), fit.residuals) } : [],
  );
  const residuals = { name: 'correlation', title: 'Fit of the correlation', x: FITTED_RANGE };
  return [
    decayFigure(gaps, time),
    ...gaps.flatMap((gap) => [
      ratioFigure(gap, time),
      ...histogramFigure(gap),
      ...(gap.moments ? momentFigures(gap, gap.moments) : []),
    ]),
    residualFigure(residuals, fits, 'The times are decorrelated.'),
    ...diagnosticsOfRuns('the correlation', gaps),
  ];
}

function decayFigure(gaps: readonly NamedGap[], time: Axis): Figure {
  const fits = gaps.flatMap(({ label, fit }) =>
    fit ? `${plainText(label)}: ${fit.poles.length}-pole fit, ${describeQuality(fit)}.` : [],
  );
  const dense = gaps.some(({ correlation }) => aboveNoise(correlation).length > DENSE);
  return {
    name: 'correlation',
    title: 'Correlation function',
    caption: ['Divided by its first value, and shown until it sinks into the noise.', ...fits].join(' '),
    x: time,
    y: { name: 'correlation', label: label`$Q_{k}$`, logarithmic: true },
    series: gaps.flatMap(({ label, correlation, fit }, group): Series[] => {
      const points = aboveNoise(correlation);
      const last = fit?.times.at(-1) ?? Infinity;
      return [
        { kind: 'data', label, points: points.filter(({ x }) => x <= last), group, dense },
        { kind: 'unfitted', label, points: points.filter(({ x }) => x > last), group, dense, unlisted: true },
        curve(label, fit ? along(fit.times, fit.fitted) : [], group),
      ];
    }),
  };
}

function ratioFigure(gap: NamedGap, time: Axis): Figure {
  const range = gap.plateau?.map((end) => formatNumber(end, 3)).join(' to ');
  return {
    name: `ratio ${gap.name}`,
    title: `Correlation ratio, ${plainText(gap.label)}`,
    caption: `The decay rate between each time and the next falls towards the gap.${range ? ` The gap is the rate from ${range}.` : ''}`,
    x: time,
    y: { name: 'ratio', label: label`$R_{k}$` },
    series: [
      { kind: 'data', label: gap.label, points: aboveNoise(gap.ratio), group: 0 },
      level(gapLabel(gap), gap.gap),
    ],
  };
}

function histogramFigure(gap: NamedGap): Figure[] {
  if (!gap.fit) return [];
  const { edges, counts } = gap.fit.histogram;
  const points = counts.map((y, bar) => ({ x: (edges[bar] + edges[bar + 1]) / 2, y }));
  return [
    {
      name: `bootstrap ${gap.name}`,
      title: `Bootstrap histogram, ${plainText(gap.label)}`,
      caption:
        'The gap, fitted again on each resample of the bins. Its scatter is the statistical error; several peaks mean that the number of poles is in doubt.',
      x: { name: 'gap', label: label`Δ` },
      y: { name: 'resamples', label: 'resamples', including: [0], from: 0 },
      series: [{ kind: 'bars', label: gap.label, points }, position(gapLabel(gap), gap.gap)],
    },
  ];
}
