import * as z from 'zod/mini';
import { label } from '../figure/label.js';
import type { Content } from '../page/section.js';
import { estimate, read, type Source } from './schema.js';

const schema = z.object({
  observables: z.optional(z.record(z.string(), estimate)),
  energy: z.optional(estimate),
  gaps: z.optional(z.array(z.object({ k: z.string(), gap: estimate }))),
});

export function exactContent(source: Source): Content {
  const { observables = {}, energy, gaps = [] } = read(schema, source);
  const rows = [
    ...Object.entries(observables),
    ...(energy ? [['ground-state energy per site', energy]] : []),
    ...gaps.map(({ k, gap }) => [label`gap at $k$ = ${k}`, gap]),
  ];
  return { subject: 'Exact values', summary: { header: ['Quantity', 'Value'], rows }, figures: [] };
}
