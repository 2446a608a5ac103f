import type { TextTable } from '../table/table.js';
import { isNumeric } from '../text/number.js';
import { MAX_COLUMNS, numbersAt, type Line } from './data.js';
import { groupsOf } from './labels.js';
import { checkLine, type Layout } from './layout.js';
import { average, contrast, decaysDownwards, isLabelColumn } from './patterns.js';

/** A line such as `bin 17`, or a bin's number alone above its pairs. */
export const isHeading = ({ cells }: Line, all: readonly Line[]): boolean =>
  (cells.length <= 2 && /^(bin|block)(?![a-z])/i.test(`${cells[0]}`)) ||
  (cells.length === 1 && Number.isInteger(cells[0]) && all[1]?.cells.length === 2);

/**
 * A file with one value of G on each line: alone, after its τ, or after its τ and its bin's number. `count` is the
 * number of times, if it is known.
 */
export function blockLayout(table: TextTable, all: readonly Line[], count?: number): Layout | undefined {
  if (all[0].cells.length > 3) return undefined;
  const lines = all.filter((line) => !isHeading(line, all));
  const width = lines[1]?.cells.length;
  if (width === 1) return columnLayout(table, lines, count);
  const repeats = (at: number) => 2 * new Set(numbersAt(lines, at)).size <= lines.length;
  const isList = repeats(0) && (width === 2 || (width === 3 && repeats(1) && !repeats(2)));
  if (!isList || !lines[0].cells.every(isNumeric)) return undefined;
  const groups = [...groupsOf(lines, ({ cells }) => cells[0]).values()];
  const keys = decaysDownwards(groups.map((own) => numbersAt(own, width - 1)))
    ? (['time', 'bin'] as const)
    : (['bin', 'time'] as const);
  return { lines, roles: [...keys.slice(0, width - 1), 'value'] };
}

/** Blocks of one value to a line. Each starts with its bin's number, unless `count` says where they end. */
function columnLayout(table: TextTable, lines: readonly Line[], count?: number): Layout {
  for (const line of lines) checkLine(table, line, ['value'], `that on line ${lines[1].line}`);
  const values = numbersAt(lines, 0);
  const every = (length: number, offset = 0) =>
    Array.from(
      { length: Math.ceil((values.length - offset) / length) },
      (_, at) => values[at * length + offset],
    );
  const isNumber = (at: number) => Number.isInteger(values[at]) && values[at] !== values[0];
  const lengths = Array.from({ length: MAX_COLUMNS }, (_, at) => at + 2).filter(isNumber);
  // Two or three numbers of bins can be found at many distances, even if a bin is broken.
  const numbered = lengths
    .filter((length, rank) => rank === 0 || values.length > 3 * length)
    .find(
      (length) => every(length).every(Number.isInteger) && isLabelColumn(every(length), every(length, 1)),
    );
  const due = count === undefined ? lengths[0] : count + 1;
  const broken = lines.find((_, at) => at % due === 0 && !Number.isInteger(values[at]));
  if (!numbered && isNumber(due) && broken && broken !== lines[0])
    throw table.error(
      `A bin's number is due here, after ${due - 1} values. The bin before has more or fewer.`,
      broken.line,
    );
  const length = numbered ?? count;
  if (!length) throw table.error('No bin numbers show where a bin ends. Give the times with --times.');
  if (!numbered && average(every(length).map((start) => contrast(start, values[0]))) > 0.2)
    throw table.error(`The values do not repeat their pattern every ${length} lines, the number of times.`);
  const blocks = every(length).map((_, at) => ({
    line: lines[at * length].line,
    cells: values.slice(at * length + (numbered ? 1 : 0), (at + 1) * length),
  }));
  return { lines: blocks, roles: blocks[0].cells.map(() => 'value'), isByBin: true };
}
