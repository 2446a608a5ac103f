import { label, pointAt, type Content, type Figure, type Label } from '@magnon/definition';
import * as z from 'zod/mini';
import { energyOf, figuresOf, gapOf, momentum, notesOn, tableOf } from '../../shared/gaps/describe.js';
import type { dispersionSchema } from './method.js';

export function describeDispersion({ energy, gaps, corners }: z.output<typeof dispersionSchema>): Content {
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
    quantities: [
      ...distinct
        .filter(({ k }) => corners.some((corner) => corner.k === k))
        .map(({ k, gap }) => gapOf(k, gap)),
      energyOf(energy),
    ],
    summary: tableOf(distinct),
    notes: notesOn(gaps[0].projection),
    figures: [
      figureOf('gap', 'Dispersion of the lowest level', label`Δ($k$)`),
      figureOf('structureFactor', 'Static structure factor', label`$S(k)$`),
    ],
    parts: [
      { name: '', title: 'The correlations at each momentum', aside: true, figures: figuresOf(distinct) },
    ],
  };
}
