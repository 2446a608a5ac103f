import { label, position, type About, type Content, type Figure, type Series } from '@magnon/definition';
import { zScore } from '@magnon/statistics';
import * as z from 'zod/mini';
import { SIGMAS } from '../../shared/estimators/estimates.js';
import { tabulate } from '../../shared/figures/table.js';
import { comparison, VERDICTS } from './compare.js';

type Row = z.output<typeof comparison>;

export const reproductionSchema = z.object({
  rows: z.array(comparison),
  tasks: z.array(z.looseObject({ name: z.string() })),
});

/** An exact value is shown to this many digits. */
const EXACT_DIGITS = 7;

/** The paper's table beside ours, and the report of each experiment. */
export function describeReproduction(
  { rows, tasks }: z.output<typeof reproductionSchema>,
  { source, describeTask }: About,
): Content {
  const counts = VERDICTS.flatMap((verdict) => {
    const count = rows.filter((one) => one.verdict === verdict).length;
    return count > 0 ? `${verdict}: ${count}` : [];
  });
  return {
    subject: 'The paper’s results beside ours',
    summary: tabulate(rows, [
      ['System', ({ system }) => system],
      ['Quantity', ({ quantity }) => quantity],
      ['Paper', ({ paper }) => (paper.error === 0 ? paper.mean.toPrecision(EXACT_DIGITS) : paper)],
      ['Ours', ({ value }) => value],
      [label`$z$`, ({ z }) => z?.toFixed(1)],
      ['Time', ({ seconds }) => formatSeconds(seconds)],
      ['Row', ({ name }) => name],
      ['Verdict', ({ verdict, note }) => (note ? `${verdict}: ${note}` : verdict)],
    ]),
    notes: [
      `Of ${rows.length} row(s), ${counts.join(', ')}. A second bracket is the systematic error, and z includes it.`,
      'Rows from one simulation show the same time.',
      ...compareCouplings(rows),
    ],
    figures: [scoreFigure(rows.filter((one) => one.z !== undefined))],
    parts: tasks.flatMap((value, index) => {
      const section = describeTask({ value, path: `${source.path}tasks[${index}].` });
      return section ? { ...section, name: value.name, aside: true } : [];
    }),
  };
}

/** The two ways to g_c share no data, so each checks the other. */
function compareCouplings(rows: readonly Row[]): string[] {
  const [byThermo, byCrossings] = ['thermo-coupling', 'critical-coupling'].map((wanted) =>
    rows.find(({ name }) => name === wanted),
  );
  if (byThermo?.z === undefined || !byThermo.value || !byCrossings?.value) return [];
  const distance = Math.abs(zScore(byThermo.value, byCrossings.value));
  return [`Our g_c by the intercept of χ and that by crossings are ${distance.toFixed(1)}σ apart.`];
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

function formatSeconds(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
