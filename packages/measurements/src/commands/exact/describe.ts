import { estimate, label, numbers, type About, type Content, type Table } from '@magnon/definition';
import * as z from 'zod/mini';

const gap = z.object({
  k: z.string(),
  gap: estimate,
  structureFactor: z.optional(estimate),
  lowestWeight: z.optional(estimate),
});

const correlator = z.object({ k: z.string(), times: numbers, means: numbers });

export const schema = z.object({
  observables: z.optional(z.record(z.string(), estimate)),
  correlators: z.optional(z.array(correlator)),
  energy: z.optional(estimate),
  gaps: z.optional(z.array(gap)),
});

const gapTable = (gaps: readonly z.output<typeof gap>[]): Table => ({
  header: [label`$k$`, 'Gap', 'Structure factor', 'Share of the lowest level'],
  rows: gaps.map(({ k, gap, structureFactor, lowestWeight }) => [k, gap, structureFactor, lowestWeight]),
});

/** All correlators of a result have the same times. */
const correlatorTable = (correlators: readonly z.output<typeof correlator>[]): Table => ({
  header: [label`$τ$`, ...correlators.map(({ k }) => label`$G(τ)$ at $k$ = ${k}`)],
  rows: (correlators.at(0)?.times ?? []).map((time, at) => [
    time,
    ...correlators.map(({ means }) => ({ mean: means[at], error: 0 })),
  ]),
});

export function describeExact(
  { observables, correlators = [], energy, gaps = [] }: z.output<typeof schema>,
  { parameters }: About,
): Content {
  return {
    subject: 'Exact values',
    headline: energy
      ? [{ key: 'energy', name: label`$E_{0}/N$`, value: energy, note: 'the ground-state energy per site' }]
      : [],
    summary: observables && {
      header: ['Observable', `Exact value at β = ${parameters.beta}`],
      rows: Object.entries(observables),
    },
    details: [correlatorTable(correlators), gapTable(gaps)].filter(({ rows }) => rows.length > 0),
    figures: [],
  };
}
