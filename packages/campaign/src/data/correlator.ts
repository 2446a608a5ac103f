import type { Correlator } from '@magnon/analysis';
import { InputError } from '@magnon/lattice';
import { DataLines } from './lines.js';
import { readTable } from './table.js';
import { readTagged } from './tagged.js';

export interface CorrelatorFileOptions {
  /** The step in τ of a file without a header, such as corrfitter's. Its first column is at τ = 0. */
  readonly spacing?: number;
  /** Which of such a file's correlators to read. */
  readonly tag?: string;
}

/** The rows of a correlator file, in its order. Throws an `InputError` that names the line and the cause. */
export function readCorrelator(path: string, { spacing, tag }: CorrelatorFileOptions = {}): Correlator {
  if (tag !== undefined && spacing === undefined)
    throw new InputError('Tagged lines have no times, so --tag needs --spacing.');
  const lines = new DataLines(path);
  const { times, rows, extras } = spacing === undefined ? readTable(lines) : readTagged(lines, spacing, tag);
  lines.checkDecimalMarks();
  if (rows.length < 2)
    throw lines.error(
      undefined,
      `An error bar needs at least 2 bins, one on each row, but there are ${rows.length}.`,
    );
  const step = rows[1][0] - rows[0][0];
  if (rows.length > 3 && step >= 1 && rows.every(([value], bin) => value === rows[0][0] + bin * step)) {
    const advice = spacing === undefined ? 'A column of values is missing.' : 'Remove it.';
    throw lines.error(undefined, `The first column counts the rows, so it is not G. ${advice}`);
  }
  return { times, bins: { rows, weights: extras.weight }, shiftedEnergy: extras.shiftedEnergy };
}

/** A correlator as the two kinds of text that `readCorrelator` reads. Weights are written only if they differ. */
export function formatCorrelator(
  { times, bins: { rows, weights }, shiftedEnergy }: Correlator,
  title: string,
): { table: string; tagged: string } {
  const weight = new Set(Array.from(weights ?? [])).size > 1 ? weights : undefined;
  const extras = Object.entries({ weight, shiftedEnergy }).flatMap(([name, values]) =>
    values ? [{ name, values }] : [],
  );
  const unit = shiftedEnergy
    ? 'Times count operators; a level at E decays as (1 - E/shiftedEnergy)^t'
    : 'Times are in 1/J';
  const comment = `# ${title.replace(/[\s,]+/g, ' ')}\n# ${unit}.`;
  const table = [
    [...times, ...extras.map(({ name }) => name)],
    ...rows.map((row, bin) => [...Array.from(row), ...extras.map(({ values }) => values[bin])]),
  ];
  const tagged = rows.flatMap((row, bin) => [
    ['G', ...Array.from(row)],
    ...extras.map(({ name, values }) => [name, values[bin]]),
  ]);
  const text = (lines: readonly unknown[][], separator: string) =>
    lines.map((line) => `${line.join(separator)}\n`).join('');
  return {
    table: `${comment}\n${text(table, ',')}`,
    tagged: `${comment} Read with --spacing ${times[1] - times[0]}\n${text(tagged, ' ')}`,
  };
}
