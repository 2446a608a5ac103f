import { cut, remarkIn } from '../table/cells.js';
import type { TextTable } from '../table/table.js';
import { findName, suggestName } from '../text/names.js';
import { isNumeric } from '../text/number.js';
import { holdsNumbers, numbersAt, timeIn, type Cell, type Line } from './data.js';
import { chooseLines, severalTags } from './labels.js';
import { checkLine, EXTRAS, type Extras, type Layout, type Role } from './layout.js';
import { isLabelColumn } from './patterns.js';

const SUMMARY = /^(mean|average|avg|total|sum|std|stdev|sigma|err|error)s?:?$/i;
/** Without a header, labels in numbers are looked for in this many columns at the start of a row. */
const LEADING = 3;

const isTime = (cell: Cell): boolean => isNumeric(cell) || !Number.isNaN(timeIn(cell));

/** Times rise from zero or more. In another order only an even grid can be told from a row of G. */
export function looksLikeHeader({ cells }: Line): boolean {
  const times = cells.filter(isTime).map(timeIn);
  const sorted = times.toSorted((left, right) => left - right);
  const spacing = sorted[1] - sorted[0];
  const isEven = sorted.every((time, at) => Math.abs(time - at * spacing) < 1e-3 * spacing);
  return isEven || times.every((time, at) => (at === 0 ? time >= 0 : time > times[at - 1]));
}

/** A row for each bin, which may start with labels: under a header of τ values, or as corrfitter's `tag G0 G1 …`. */
export function binLayout(table: TextTable, lines: readonly Line[], hasTimes: boolean, tag?: string): Layout {
  const [first] = lines;
  const isTagged = !isTime(first.cells[0]) && !/^(tau|τ|t|bin|k|q|tag)$/i.test(`${first.cells[0]}`);
  // If a flag gives the times, a header must stand out from a row of G.
  if (looksLikeHeader(first) && !(hasTimes && isTagged && timeIn(first.cells.find(isTime) ?? '') !== 0))
    return underHeader(table, lines, first);
  if (hasTimes) return withoutHeader(table, lines, tag);
  // NumPy writes a header as a comment.
  const commented = table.lines
    .slice(0, first.line - 1)
    .map((text, at) => ({ line: at + 1, cells: cut(remarkIn(text) ?? '').cells.filter(Boolean) }))
    .findLast(({ cells }) => holdsNumbers(cells));
  if (commented && looksLikeHeader(commented)) return underHeader(table, lines, commented);
  return isTagged ? withoutHeader(table, lines, tag) : underHeader(table, lines, first);
}

/** A header's names of labels, its times, and the roles of the columns from those on. */
function readHeader(table: TextTable, { cells, line }: Line) {
  const fail = (cause: string) => table.error(cause, line);
  const [start, end] = [cells.findIndex(isTime), cells.findLastIndex(isTime) + 1];
  const times = cells.slice(start, end).map(timeIn);
  const wrong = times.findIndex((time) => !Number.isFinite(time));
  if (wrong >= 0) throw fail(`"${cells[start + wrong]}" in the header is not a value of τ.`);
  const twice = times.find((time, at) => times.indexOf(time) < at);
  if (twice !== undefined && times[times.length - 1] >= times[0])
    throw fail(`τ = ${twice} is in the header twice. Give each time one column.`);
  const advice =
    'If the file has only rows of G, give their step in τ with --spacing, or a file of their times with --times.';
  if (!looksLikeHeader({ cells, line }))
    throw fail(`A header must list τ in rising order from 0 or more. ${advice}`);
  const roles = times.map((): Role => 'value');
  for (const cell of cells.slice(end).map(String)) {
    const role = findName(cell, EXTRAS) as Role | undefined;
    if (!role)
      throw fail(
        `"${cell}" in the header is neither a value of τ nor a known column. ${suggestName(cell, EXTRAS)}`,
      );
    if (roles.includes(role)) throw fail('The header names a column twice.');
    roles.push(role);
  }
  return { given: cells.slice(0, start).map(String), times, roles };
}

function underHeader(table: TextTable, all: readonly Line[], header: Line): Layout {
  const { given, times, roles } = readHeader(table, header);
  // Files that were joined repeat their header.
  const lines = all.filter(({ cells }) => cells[0] !== header.cells[0] || `${cells}` !== `${header.cells}`);
  const surplus = (lines[0]?.cells.length ?? 0) - roles.length;
  const [means, errors] = lines.slice(0, 2).map(({ cells }) => cells.slice(surplus).map(Number));
  const zero = times.indexOf(Math.min(...times));
  // Two bins would be of a size.
  if (
    lines.length === 2 &&
    surplus >= 0 &&
    errors.length === means.length &&
    3 * errors[zero] < Math.abs(means[zero])
  ) {
    const byTime = times.map((time, at) => [time, ...lines.map(({ cells }) => cells[surplus + at])]);
    return {
      lines: byTime.map((cells) => ({ line: lines[0].line, cells })),
      roles: ['time', 'value', 'error'],
    };
  }
  const { cells: [summary] = [], line } = lines.find(({ cells }) => SUMMARY.test(`${cells[0]}`)) ?? {};
  if (line) throw table.error(`The row "${summary}" is not a bin. Remove it, or start it with #.`, line);
  // The names are counted back from the times. `tau` names the header itself.
  const names = Array.from(
    { length: surplus },
    (_, at) => given.at(at - surplus)?.replace(/^(tau|τ|t|times?)\W*$/i, '') ?? '',
  );
  const hasLabels =
    surplus > 0 && surplus <= given.length + 1 && areLabels(lines, surplus - 1, names[surplus - 1]);
  const start = hasLabels ? surplus : 0;
  if (
    lines.length > 3 &&
    surplus === start &&
    isLabelColumn(numbersAt(lines, start), numbersAt(lines, start + 1))
  )
    throw table.error(
      `The column under τ = ${times[0]} counts or labels the rows, so it is not G. A column of values is missing, or the header has a time too many.`,
    );
  const labels = new Array<Role>(start).fill('label');
  return { lines, roles: [...labels, ...roles], isByBin: true, header: { line: header.line, names, times } };
}

/** Any other numbers are values whose τ is missing from the header, or is misspelt there. */
function areLabels(lines: readonly Line[], at: number, name: string): boolean {
  const numbers = numbersAt(lines, at);
  const looksNamed = numbers.every(Number.isInteger) || 2 * new Set(numbers).size <= numbers.length;
  const isText = lines.some(({ cells }) => !isNumeric(cells[at]));
  return isText || (name !== '' && looksNamed) || isLabelColumn(numbers, numbersAt(lines, at + 1));
}

function withoutHeader(table: TextTable, all: readonly Line[], tag?: string): Layout {
  const place = all[0].cells.slice(0, 2).findIndex((cell) => !isNumeric(cell));
  const extras: Extras = {};
  const lines = all.filter(({ cells, line }) => {
    const extra = cells.length === 2 && (findName(`${cells[0]}`, EXTRAS) as keyof Extras | undefined);
    if (extra) checkLine(table, { cells, line }, ['label', extra]);
    if (extra) (extras[extra] ??= []).push(Number(cells[1]));
    else if (place >= 0 && isNumeric(cells[place] ?? 0))
      throw table.error('This row has no tag, as the others do.', line);
    // Other quantities, such as an energy, may stand between the rows.
    return !extra && (place < 0 || cells.length > 2 || cells[place] === (tag ?? all[0].cells[place]));
  });
  const chosen = place < 0 ? lines : chooseLines(table, lines, [place], tag).lines;
  const tags = place < 0 ? [] : [...new Set(chosen.map(({ cells }) => `${cells[place]}`))];
  // There is no tag to choose if the tags only number the bins, as `cfg_17` does.
  const stems = new Set(tags.map((each) => each.replace(/\d+/g, '')));
  if (stems.size > 1 || (tags.length > 1 && tags.length ** 2 <= lines.length))
    throw table.error(severalTags(tags), lines.find(({ cells }) => cells[place] === tags[1])?.line);

  const last = chosen[0].cells.length - 1;
  const isLabel = (at: number, beside: number) =>
    at <= place || isLabelColumn(numbersAt(chosen, at), numbersAt(chosen, beside));
  const beside = Math.min(place + 1 + LEADING, last);
  const start = [...Array(beside).keys()].findLastIndex((at) => isLabel(at, beside)) + 1;
  // The tail of G may be rounded to a few values, so only whole numbers can be labels there.
  const hasLast = numbersAt(chosen, last).every(Number.isInteger) && isLabel(last, start);
  const roles = chosen[0].cells.map((_, at) => (at < start || (hasLast && at === last) ? 'label' : 'value'));
  return { lines, roles, isByBin: true, extras };
}
