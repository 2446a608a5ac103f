import { binsFromMeans, type Correlator, type ImportedCorrelator } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import type { UserFile } from '../file.js';
import { announcementIn } from './announcement.js';
import { readBlocks } from './blocks.js';
import { readByTime } from './by-time.js';
import { hasHeader } from './header.js';
import { DataLines } from './lines.js';
import type { Rows } from './rows.js';
import { readTable } from './table.js';
import { readTagged } from './tagged.js';
import { readTimes, settleTimes } from './times.js';

/** What a correlator's file does not say itself, and which of its correlators to read. */
export interface CorrelatorOptions {
  /** The step in τ of a file without times, such as corrfitter's. Its first time is τ = 0. */
  readonly spacing?: number;
  /** A file that lists the times, in place of `spacing`. */
  readonly times?: UserFile;
  /** Which of the file's correlators to read. */
  readonly tag?: string;
}

/** The rows of a correlator file, in its order. Throws an `InputError` that names the line and the cause. */
export function readCorrelator(file: UserFile, options: CorrelatorOptions = {}): ImportedCorrelator {
  const { spacing, tag } = options;
  if (spacing !== undefined && options.times !== undefined)
    throw new InputError('Give --spacing or --times, not both.');
  const listed = options.times === undefined ? undefined : readTimes(options.times);
  const lines = new DataLines(file);
  const blocks = readBlocks(lines, listed?.length);
  if (blocks && tag !== undefined)
    throw lines.error(undefined, 'The lines have no tags, so leave out --tag.');
  const found: Rows =
    blocks ??
    readByTime(lines, tag) ??
    (hasHeader(lines, spacing !== undefined || listed !== undefined)
      ? readTable(lines, tag)
      : readTagged(lines, tag));
  lines.checkDecimalMarks();
  const { rows, errors, extras, warnings } = found;
  if (rows.length < 2 && !errors)
    throw lines.error(
      undefined,
      `An error bar needs at least 2 bins, one on each row, but there are ${rows.length}.`,
    );
  const times = settleTimes(lines, rows[0].length, found.times, { spacing, listed });
  if (new Set(extras?.period).size > 1) throw lines.error(undefined, 'The period differs between the bins.');
  if (errors) return { times, bins: { rows: binsFromMeans(rows[0], errors) }, isMeans: true };
  return {
    times,
    bins: { rows, weights: extras?.weight },
    shiftedEnergy: extras?.shiftedEnergy,
    period: extras?.period?.[0],
    announced: announcementIn(lines),
    warnings: warnings?.length ? warnings : undefined,
  };
}

/** A correlator as the two kinds of text that `readCorrelator` reads. Weights are written only if they differ. */
export function formatCorrelator(
  { times, bins: { rows, weights }, shiftedEnergy, period }: Correlator,
  title: string,
): { table: string; tagged: string } {
  const weight = new Set(Array.from(weights ?? [])).size > 1 ? weights : undefined;
  const extras = Object.entries({ weight, shiftedEnergy, period: period && rows.map(() => period) }).flatMap(
    ([name, values]) => (values ? [{ name, values }] : []),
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
