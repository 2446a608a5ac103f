import * as z from 'zod/mini';
import { position, type Figure, type Series } from '../figure/figure.js';
import { label } from '../figure/label.js';
import type { Content, Section } from '../page/section.js';
import { hasResult } from './job.js';
import { estimate, number, read, type Source } from './schema.js';

const row = z.object({
  name: z.string(),
  system: z.string(),
  quantity: z.string(),
  paper: estimate,
  value: z.optional(estimate),
  z: z.optional(number),
  verdict: z.string(),
  note: z.optional(z.string()),
  seconds: number,
});
type Row = z.output<typeof row>;

const schema = z.object({ rows: z.array(row), tasks: z.array(z.looseObject({ name: z.string() })) });

const SIGMAS = 3;

/** The paper's table beside ours, and the report of each experiment. */
export function reproductionContent(source: Source, sectionOf: (source: Source) => Section): Content {
  const { rows, tasks } = read(schema, source);
  return {
    subject: 'The paper’s results beside ours',
    summary: {
      header: ['System', 'Quantity', 'Paper', 'Ours', label`$z$`, 'Seconds', 'Verdict'],
      rows: rows.map((one) => [
        one.system,
        one.quantity,
        one.paper,
        one.value,
        one.z?.toFixed(1),
        one.seconds.toFixed(0),
        one.note ? `${one.verdict}: ${one.note}` : one.verdict,
      ]),
    },
    figures: [scoreFigure(rows.filter((one) => one.z !== undefined))],
    parts: tasks.flatMap((value, index) =>
      hasResult(value)
        ? { ...sectionOf({ value, path: `${source.path}tasks[${index}].` }), name: value.name }
        : [],
    ),
  };
}

function scoreFigure(rows: readonly Row[]): Figure {
  // The first row stands at the top.
  const heightOf = (one: Row) => rows.length - rows.indexOf(one);
  const seriesOf = (verdict: string, kind: Series['kind'], group: number): Series => ({
    kind,
    label: verdict,
    points: rows
      .filter((one) => one.verdict === verdict)
      .map((one) => ({ x: one.z ?? NaN, y: heightOf(one) })),
    group,
  });
  return {
    name: 'scores',
    title: 'Distance from the paper',
    caption: `Both errors and our systematic one add in quadrature. The band is ${SIGMAS}σ wide on each side.`,
    x: { name: 'z', label: label`(ours − paper) / $σ$`, including: [-SIGMAS - 1, SIGMAS + 1] },
    y: {
      name: 'row',
      label: '',
      including: [0.5, rows.length + 0.5],
      ticks: rows.map((one) => ({ at: heightOf(one), label: one.name })),
    },
    series: [
      seriesOf('agrees', 'data', 0),
      seriesOf('unresolved', 'unfitted', 0),
      seriesOf('disagrees', 'data', 1),
      { ...position('guide', { mean: 0, error: SIGMAS }), unlisted: true },
    ],
  };
}
