import {
  formatNumber,
  label,
  type Figure,
  type Label,
  type Quantity,
  type Section,
  type Table,
} from '@magnon/definition';
import * as z from 'zod/mini';
import { FAILED_CHECKS, tabulate } from '../figures/table.js';
import { correlationFigures, timeAxis } from './correlation-figures.js';
import type { measuredGap } from './measure.js';

type MeasuredGap = z.output<typeof measuredGap>;

/** A momentum as `--k` takes it, where integers count 2π/L, for a reader. */
export const momentum = (k: string): string => {
  const text = k
    .replace(/(?<=^|[,+-])[1-9]\d*(?=$|,)/g, (steps) => `${2 * Number(steps)}π/L`)
    .replaceAll('pi', 'π')
    .replaceAll('-', '−');
  return k.includes(',') ? `(${text})` : text;
};
const fileName = (k: string): string => k.replaceAll('+', ' plus ').replaceAll('-', ' minus ');
const momentumLabel = (k: string): Label => label`$k$ = ${momentum(k)}`;

const rangeOf = (windows: readonly { betaInt: number }[]): string =>
  [windows[0], ...windows.slice(-1)].map(({ betaInt }) => formatNumber(betaInt)).join(' to ');

/** Each gap, and what it rests on. */
export const tableOf = (gaps: readonly MeasuredGap[]): Table =>
  tabulate(gaps, [
    [label`$k$`, ({ k }) => k],
    ['Gap', ({ gap }) => gap],
    ['Structure factor', ({ structureFactor }) => structureFactor],
    ['Poles', ({ fit }) => fit?.poles.length],
    ['χ²/dof', ({ fit }) => fit && `${fit.chiSquared.toFixed(1)}/${fit.degreesOfFreedom}`],
    ['Lowest pole at the last time', ({ fit }) => fit?.lastShare && `${(100 * fit.lastShare).toFixed(1)}%`],
    ['Ratio of times', ({ plateau }) => plateau?.map((time) => formatNumber(time)).join(' and ')],
    [label`$β_{int}$`, ({ moments }) => moments && rangeOf(moments.windows)],
    FAILED_CHECKS,
  ]);

export const notesOn = ({ projector, length }: MeasuredGap['projection']): string[] => [
  "A gap's brackets are its statistical and systematic errors; add them in quadrature.",
  ...(length
    ? [
        projector === 'thermal'
          ? `Sampled in the thermal ensemble at β = ${formatNumber(length, 3)}/J, and fitted as periodic.`
          : `Projected by the ${projector} form for a time of ${formatNumber(length, 3)}/J at each end.`,
      ]
    : []),
];

export const energyOf = (value: Quantity['value']): Quantity => ({
  key: 'energy',
  name: label`$E_{0}/N$`,
  value,
});

export const gapOf = (k: string, value: Quantity['value']): Quantity => ({
  key: `gap ${fileName(k)}`,
  name: `Δ(${momentum(k).replace(/^\((.*)\)$/, '$1')})`,
  value,
});

export const figuresOf = (gaps: readonly MeasuredGap[]): Figure[] =>
  correlationFigures(
    gaps.map((gap) => ({ ...gap, name: fileName(gap.k), label: momentumLabel(gap.k) })),
    timeAxis(gaps[0]?.projection.projector),
  );

/** The gaps that another result is built from. Their warnings are that result's. */
export const gapsSection = (name: string, title: string, gaps: readonly MeasuredGap[]): Section => ({
  name,
  title,
  aside: true,
  summary: tableOf(gaps),
  figures: figuresOf(gaps),
});
