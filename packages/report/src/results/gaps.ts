import type { DispersionResult, GapResult } from '@magnon/measurements';
import * as z from 'zod/mini';
import { pointAt, type Figure } from '../figure/figure.js';
import { label, type Label } from '../figure/label.js';
import type { Content, Quantity, Section, Table } from '../page/section.js';
import type { Parameters } from './command.js';
import { correlationFigures, gapAnalysis, timeAxis } from './correlation.js';
import { describeFailed, failedChecks } from './diagnostics.js';
import { estimate, number, read, schemaOf, some, type Source } from './schema.js';

export const measuredGap = z.extend(gapAnalysis, {
  k: z.string(),
  structureFactor: estimate,
  projection: z.object({ projector: z.string() }),
  failed: failedChecks,
});
type MeasuredGap = z.output<typeof measuredGap>;

const gapSchema = schemaOf<GapResult>()(z.object({ energy: estimate, gaps: some(measuredGap) }));
const dispersionSchema = schemaOf<DispersionResult>()(
  z.object({
    energy: estimate,
    gaps: some(z.extend(measuredGap, { distance: number })),
    corners: z.array(z.object({ k: z.string(), distance: number })),
  }),
);

/** A momentum as `--k` takes it, where integers count 2π/L, for a reader. */
const momentum = (k: string): string => {
  const text = k
    .replace(/(?<=^|[,+-])[1-9]\d*(?=$|,)/g, (steps) => `${2 * Number(steps)}π/L`)
    .replaceAll('pi', 'π')
    .replaceAll('-', '−');
  return k.includes(',') ? `(${text})` : text;
};
const fileName = (k: string): string => k.replaceAll('+', ' plus ').replaceAll('-', ' minus ');
const momentumLabel = (k: string): Label => label`$k$ = ${momentum(k)}`;

const tableOf = (gaps: readonly MeasuredGap[]): Table => ({
  header: [label`$k$`, 'Gap', 'Structure factor', 'Failed checks'],
  rows: gaps.map(({ k, gap, structureFactor, failed }) => [k, gap, structureFactor, describeFailed(failed)]),
});

const energyOf = (value: Quantity['value']): Quantity => ({
  key: 'energy',
  name: label`$E_{0}/N$`,
  value,
});

const figuresOf = (gaps: readonly MeasuredGap[]): Figure[] =>
  correlationFigures(
    gaps.map((gap) => ({ ...gap, name: fileName(gap.k), label: momentumLabel(gap.k) })),
    timeAxis(gaps[0]?.projection.projector),
  );

/** The gaps that another result is built from. Their warnings are that result's. */
export const gapsSection = (name: string, title: string, gaps: readonly MeasuredGap[]): Section => ({
  name,
  title,
  summary: tableOf(gaps),
  figures: figuresOf(gaps),
});

export function gapContent(source: Source, { k: asked, method }: Parameters): Content {
  const { energy, gaps } = read(gapSchema, source);
  // A momentum such as afm+1 keeps the name that it was asked by, which is the same at every size of a scan.
  const names =
    Array.isArray(asked) && asked.length === gaps.length ? asked.map(String) : gaps.map(({ k }) => k);
  const headline = gaps.map(({ gap }, index) => ({
    key: `gap ${fileName(names[index])}`,
    name: `Δ(${momentum(names[index]).replace(/^\((.*)\)$/, '$1')})`,
    value: gap,
  }));
  return {
    subject: `Triplet gaps by ${method ?? 'fit'}`,
    headline: [...headline, energyOf(energy)],
    details: [tableOf(gaps)],
    figures: figuresOf(gaps),
  };
}

export function dispersionContent(source: Source): Content {
  const { energy, gaps, corners } = read(dispersionSchema, source);
  const distinct = [...new Map(gaps.map((gap) => [gap.k, gap])).values()];
  const path = {
    name: 'distance',
    label: label`momentum $k$`,
    including: corners.map(({ distance }) => distance),
    ticks: corners.map(({ k, distance }) => ({ at: distance, label: momentum(k) })),
  };
  const figureOf = (name: 'gap' | 'structureFactor', title: string, symbol: Label): Figure => ({
    name: name === 'gap' ? 'dispersion' : name,
    title,
    caption: `Along straight lines between the labelled momenta. The line only joins the points.${
      gaps[0][name].systematic === undefined ? '' : ' The bars include systematic errors.'
    }`,
    x: path,
    y: { name, label: symbol, including: [0] },
    series: [
      { kind: 'joined', label: 'QMC', points: gaps.map((gap) => pointAt(gap.distance, gap[name])), group: 0 },
    ],
  });
  return {
    subject: 'Dispersion',
    headline: [energyOf(energy)],
    summary: tableOf(distinct),
    figures: [
      figureOf('gap', 'Dispersion of the lowest triplet', label`Δ($k$)`),
      figureOf('structureFactor', 'Static structure factor', label`$S(k)$`),
    ],
    parts: [{ name: '', title: 'The correlations at each momentum', figures: figuresOf(distinct) }],
  };
}

/** The result of `fit`: one gap, from a user's table. */
export function fitContent(source: Source): Content {
  const found = read(gapAnalysis, source);
  return {
    subject: 'Gap from a table',
    headline: [{ key: 'gap', name: 'Δ', value: found.gap }],
    figures: correlationFigures([{ ...found, name: '', label: label`$G(τ)$` }], timeAxis()),
  };
}
