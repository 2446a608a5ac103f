import { evenShare, stepsOf } from '@magnon/fitting';
import type { TextTable } from '../table/table.js';
import { findName } from '../text/names.js';
import { isNumeric } from '../text/number.js';
import { looksLikeHeader } from './by-bin.js';
import { cellIn, MAX_COLUMNS, timeIn, type Line } from './data.js';
import { checkLine, type Layout, type Role } from './layout.js';
import { columnOf, contrast, decaysDownwards, isRising, type Matrix } from './patterns.js';

/** So many values in a row fall by chance once in 5,000 times. */
const FALLING_RUN = 7;

/** A file with a line for each time: its τ, which may be left out, and either all its bins or a mean and its error. */
export function timeLayout(table: TextTable, all: readonly Line[], tag?: string): Layout | undefined {
  const top = all[0].cells.map(timeIn).filter(Number.isFinite);
  // A header may number the bins. τ, an error and a mean also rise along their line.
  const hasHeader = looksLikeHeader(all[0]) && top.length > (top.every(Number.isInteger) ? 2 : 3);
  const isChosen = ({ cells }: Line) => tag === undefined || findName(tag, [`${cells[0]}`]) !== undefined;
  const body = all.slice(Number(hasHeader));
  const chosen = body.filter(isChosen);
  if (chosen.length < 3 || chosen.length > MAX_COLUMNS || (tag && isNumeric(chosen[0].cells[0])))
    return undefined;
  const hasRemarks = !isNumeric(chosen[0].cells.at(-1) ?? 0);
  const lines = body.map(({ line, cells }) => {
    const kept = hasRemarks && cells.length > 1 && !isNumeric(cells.at(-1) ?? 0) ? cells.slice(0, -1) : cells;
    return { line, cells: tag ? kept : kept.with(0, cellIn(cells[0], timeIn(cells[0]))) };
  });
  const own = lines.filter(isChosen);
  const { cells, line } = own[0];
  const labels = cells.findIndex(isNumeric);
  // Faults are reported only once the layout is known.
  const sound = own
    .map((each) => each.cells.slice(labels))
    .filter((row): row is number[] => row.length === cells.length - labels && row.every(Number.isFinite));
  if (sound.length < 3) return undefined;
  const { keys, matrix } = timeRoles(sound);
  const values = matrix.map((row) => row.filter((_, at) => keys[at] === 'value'));
  const roles = [...cells.slice(0, labels).map((): Role => 'label'), ...keys];
  const [first] = values;
  if (first.length === 2 && contrast(first[0], first[1]) > 0.5) {
    const error = roles.indexOf('value') + Number(Math.abs(first[0]) > Math.abs(first[1]));
    return { lines, roles: roles.with(error, 'error') };
  }
  if (first.length > 1 && decaysDownwards(values)) return { lines, roles };
  const start = columnOf(values.slice(0, FALLING_RUN), 0).map(Math.abs);
  const falls = start.length === FALLING_RUN && stepsOf(start).every((step) => step < 0);
  if (first.length > 1 && !(falls && contrast(first[0], values[values.length >> 1][0]) > 1 / 3))
    return undefined;
  for (const each of own) checkLine(table, each, roles, `that on line ${line}`);
  const cause =
    first.length === 1 ? 'one value, and no error' : 'values that are neither bins nor a mean and its error';
  throw table.error(`Each time has ${cause}. Name the columns in a header, such as "tau mean error".`);
}

/** Finds the column of τ, first or last, and one that numbers the lines. An even grid may come in any order. */
function timeRoles(given: Matrix): { keys: Role[]; matrix: Matrix } {
  const isGrid = (column: number[]) => column.length > 3 && evenShare(column) === 1;
  const sorted = given.toSorted((left, right) => left[0] - right[0]);
  const matrix = isGrid(columnOf(sorted, 0)) ? sorted : given;
  const keys = matrix[0].map((): Role => 'value');
  const [first, second, last] = [0, 1, keys.length - 1].map((at) => columnOf(matrix, at));
  if (!isRising(first))
    return { keys: isRising(last) && isGrid(last) ? keys.with(-1, 'time') : keys, matrix };
  const counts = first.every((index, at) =>
    second.every(Number.isInteger) ? index === Math.floor(first[0]) + at : Number.isInteger(index),
  );
  const isNumbered = keys.length > 3 && isRising(second) && evenShare(second) > 0.5;
  if (isNumbered) keys.fill('aside', 0, 2);
  return { keys: keys.with(Number(isNumbered && counts), 'time'), matrix };
}
