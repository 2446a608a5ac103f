import { stepsOf } from '@magnon/fitting';
import type { UserFile } from '../file.js';
import { isNumeric, numberIn } from './cells.js';
import { bareTime, DataLines } from './lines.js';
import { columnOf } from './patterns.js';
import { valuesLike } from './rows.js';

/** The values of τ in a file of their own: on one line, or one to a line, where they may follow their index. */
export function readTimes(file: UserFile): number[] {
  const lines = new DataLines(file);
  const { first } = lines;
  const isWide = first.cells.length > 2;
  const rows = [...lines].map((line) =>
    isWide
      ? lines.values(line, Number(line === first && !isNumeric(line.cells[0])))
      : valuesLike(lines, first, line, 0),
  );
  lines.checkDecimalMarks();
  const times = isWide ? rows.flat() : columnOf(rows, first.cells.length - 1);
  const fall = stepsOf(times).findIndex((step) => step <= 0);
  if (fall < 0 && times[0] >= 0) return times;
  const found = fall < 0 ? `the first is ${times[0]}` : `${times[fall + 1]} follows ${times[fall]}`;
  throw lines.error(undefined, `The times must rise from 0 or more, but ${found}.`);
}

/** The times of `count` columns. Those from a flag must agree with the file's own, unless these just count. */
export function settleTimes(
  lines: DataLines,
  count: number,
  own: readonly number[] | undefined,
  { spacing, listed }: { spacing?: number; listed?: readonly number[] },
): readonly number[] {
  const given = listed ?? (spacing && Array.from({ length: count }, (_, index) => index * spacing));
  if (!given) {
    if (own) return own;
    throw lines.error(
      undefined,
      'The file has no values of τ. Give their step with --spacing, or a file of them with --times.',
    );
  }
  if (given.length !== count)
    throw lines.error(
      undefined,
      `Each bin has ${count} values, but the file of --times has ${given.length} times.`,
    );
  if (!own) return given;
  const shift = listed ? 0 : own[0];
  if (own.every((time, at) => Math.abs(time - shift - given[at]) < 1e-3 * (given[1] - given[0]))) return own;
  if (own[0] <= 1 && own.every((time, at) => time === Math.floor(own[0]) + at)) return given;
  const isHeader = lines.first.cells.some((cell) => numberIn(bareTime(cell)) === own[own.length - 1]);
  const place = isHeader ? 'This line is a header of' : 'A column holds';
  throw lines.error(
    lines.first.number,
    `${place} τ values (${own.slice(0, 3).join(', ')}, …), so leave out ${listed ? '--times' : '--spacing'}.`,
  );
}
