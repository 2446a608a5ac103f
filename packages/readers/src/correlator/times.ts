import { stepsOf } from '@magnon/fitting';
import type { UserFile } from '../file.js';
import type { TextTable } from '../table/table.js';
import { isNumeric } from '../text/number.js';
import { linesOf, tableIn } from './data.js';
import { checkLine, type Rows } from './layout.js';

/** The values of τ in a file of their own: on one line, or one to a line, where they may follow their index. */
export function readTimes(file: UserFile): number[] {
  const table = tableIn(file);
  const times = linesOf(table).flatMap((line, at, [first]) => {
    const isWide = first.cells.length > 2;
    const { cells } = isWide ? line : first;
    const skipped = isWide ? Number(at === 0 && !isNumeric(cells[0])) : cells.length - 1;
    checkLine(
      table,
      line,
      cells.map((_, column) => (column < skipped ? 'aside' : 'time')),
      'the first',
    );
    return line.cells.slice(skipped).map(Number);
  });
  const fall = stepsOf(times).findIndex((step) => step <= 0);
  if (fall < 0 && times[0] >= 0) return times;
  const found = fall < 0 ? `the first is ${times[0]}` : `${times[fall + 1]} follows ${times[fall]}`;
  throw table.error(`The times must rise from 0 or more, but ${found}.`);
}

/** The times of a file's rows. Those from a flag must agree with the file's own, unless these just count. */
export function settleTimes(
  table: TextTable,
  { times: own, rows: [row] }: Rows,
  spacing?: number,
  listed?: readonly number[],
): readonly number[] {
  const given = listed ?? (spacing ? row.map((_, at) => at * spacing) : own);
  if (!given)
    throw table.error(
      'The file has no values of τ. Give their step with --spacing, or a file of them with --times.',
    );
  if (given.length !== row.length)
    throw table.error(
      `Each bin has ${row.length} values, but the file of --times has ${given.length} times.`,
    );
  if (!own || own === given) return given;
  const shift = listed ? 0 : own[0];
  if (own.every((time, at) => Math.abs(time - shift - given[at]) < 1e-3 * (given[1] - given[0]))) return own;
  if (own[0] <= 1 && own.every((time, at) => time === Math.floor(own[0]) + at)) return given;
  const flag = listed ? '--times' : '--spacing';
  throw table.error(
    `The file has its own values of τ (${own.slice(0, 3).join(', ')}, …), so leave out ${flag}.`,
  );
}
