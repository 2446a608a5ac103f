import { formatEstimate } from '@magnon/statistics';
import { formatTable } from '../../table.js';
import type { Comparison } from './compare.js';

const COLUMNS = ['System', 'Quantity', 'Paper', 'Ours', 'z', 'Time', 'Verdict'];
const VERDICTS = ['agrees', 'disagrees', 'unresolved', 'pending'] as const;
/** An exact value is shown to this many digits. */
const EXACT_DIGITS = 7;

/** The table, as plain text with the rows' names or as Markdown, and a count of the verdicts. */
export function describeRows(rows: readonly Comparison[], markdown = false): string {
  const cells = rows.map(cellsOf);
  const table = markdown
    ? [COLUMNS, COLUMNS.map(() => '---'), ...cells].map((line) => `| ${line.join(' | ')} |`).join('\n')
    : formatTable(
        ['Row', ...COLUMNS.slice(1)],
        cells.map((line, at) => line.with(0, rows[at].name)),
      );
  const counts = VERDICTS.map(
    (verdict) => [verdict, rows.filter((row) => row.verdict === verdict).length] as const,
  )
    .filter(([, count]) => count > 0)
    .map(([verdict, count]) => `${verdict}: ${count}`);
  return (
    `${table}\n\nOf ${rows.length} row(s), ${counts.join(', ')}. A second bracket is the systematic error, and z ` +
    'includes it.\nRows from one simulation show the same time.'
  );
}

const cellsOf = ({ system, quantity, paper, value, z, seconds, verdict, note }: Comparison): string[] => [
  system,
  quantity,
  paper.error > 0 ? formatEstimate(paper) : paper.mean.toPrecision(EXACT_DIGITS),
  value ? formatEstimate(value) : '',
  z?.toFixed(1) ?? '',
  formatSeconds(seconds),
  note ? `${verdict}: ${note}` : verdict,
];

function formatSeconds(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
