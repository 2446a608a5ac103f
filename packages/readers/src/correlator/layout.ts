import { shown, type TextTable } from '../table/table.js';
import { isNumeric } from '../text/number.js';
import type { Cell, Line } from './data.js';
import { checkPooling, chooseLines, groupsOf, severalTags } from './labels.js';
import { transpose, type Matrix } from './patterns.js';

/** What a bin may carry beside G: in columns of these names after the times, or on lines with these tags. */
export const EXTRAS = ['weight', 'shiftedEnergy', 'period'] as const;
export type Extras = Partial<Record<(typeof EXTRAS)[number], number[]>>;

/** What a column holds. A `label` is a tag or names a part of the sampling, and an `aside` is skipped. */
export type Role = 'label' | 'aside' | 'time' | 'bin' | 'value' | 'error' | keyof Extras;

/** The lines of a correlator, with a role for each column. */
export interface Layout {
  readonly lines: readonly Line[];
  readonly roles: readonly Role[];
  /** Whether each line is a whole bin. If not, it belongs to one time. */
  readonly isByBin?: boolean;
  /** A header's line, its names for the labels, and its τ for each value. */
  readonly header?: { line: number; names: readonly string[]; times: readonly number[] };
  readonly extras?: Extras;
}

/** A correlator as a file gives it. */
export interface Rows {
  /** Absent if the file has none. */
  readonly times?: readonly number[];
  /** One for each bin, or else just the means, which then have standard `errors`. */
  readonly rows: Matrix;
  readonly errors?: readonly number[];
  readonly extras?: Extras;
  readonly warnings: readonly string[];
}

/** The roles whose cells may be text. */
const NAMED: readonly Role[] = ['label', 'aside', 'bin'];

/** Throws unless a line has a cell for each role, and numbers where they are due. `like` is the line that set the roles. */
export function checkLine(table: TextTable, { line, cells }: Line, roles: readonly Role[], like = ''): void {
  const fail = (cause: string) => table.error(cause, line);
  if (cells.length !== roles.length && !cells.some(isNumeric))
    throw fail(`${shown(cells.join(' '))} is not a row of numbers. Start a comment with #.`);
  const labels = roles.findIndex((role) => role !== 'label');
  if (cells.length !== roles.length)
    throw fail(`The row has ${cells.length - labels} values, but ${like} has ${roles.length - labels}.`);
  const at = cells.findIndex((cell, at) => typeof cell === 'string' && !NAMED.includes(roles[at]));
  if (at < 0) return;
  const what = cells[at] === '' ? 'is empty' : `is ${shown(`${cells[at]}`)}, not a finite number`;
  throw fail(`Column ${at + 1} ${what}. Correct it, or remove the row.`);
}

/** Gathers the correlator with this tag from its lines, by the roles of their columns alone. */
export function rowsOf(table: TextTable, layout: Layout, tag?: string): Rows {
  const { roles, header, isByBin, extras } = layout;
  const columns = (wanted: Role) => [...roles.keys()].filter((at) => roles[at] === wanted);
  const [labels, [time], [bin], [error]] = (['label', 'time', 'bin', 'error'] as const).map(columns);
  const { lines, warnings } = chooseLines(table, layout.lines, labels, tag);
  const after = header?.names.at(-1) ? `, after "${header.names.at(-1)}",` : '';
  const like = header ? `the header on line ${header.line}${after}` : `that on line ${lines[0]?.line}`;
  for (const line of lines) checkLine(table, line, roles, like);
  const column = (at: number, own = lines) => own.map(({ cells }) => cells[at] as number);
  const places = columns('value');
  const order = [...places.keys()].sort((left, right) =>
    header ? header.times[left] - header.times[right] : 0,
  );
  const valuesOf = ({ cells }: Line) => order.map((at) => cells[places[at]] as number);
  if (isByBin) {
    const rows = lines.map(valuesOf);
    for (const at of labels) warnings.push(...checkPooling(table, rows, column(at), header?.names[at]));
    const carried = EXTRAS.flatMap((name) => columns(name).map((at) => [name, column(at)]));
    const times = header && order.map((at) => header.times[at]);
    return { times, rows, extras: { ...extras, ...Object.fromEntries(carried) }, warnings };
  }

  // A time or a bin that no column gives is counted.
  const groups = [...groupsOf(lines, ({ cells }, at) => cells[time ?? bin] ?? at)];
  if (time !== undefined) groups.sort(([left], [right]) => Number(left) - Number(right));
  const tags = labels.map((at) => [...new Set(column(at))]).find(({ length }) => length > 1);
  if (tags && groups.length < lines.length) throw table.error(severalTags(tags, tag));
  const isList = time !== undefined && bin !== undefined;
  const bins = new Set<Cell>(isList ? column(bin) : []);
  const due = isList ? bins.size : error === undefined && places.length === 1 ? groups[0][1].length : 1;
  const matrix = groups.map(([key, own]) => {
    const byBin = groupsOf(own, ({ cells }, at) => (isList ? cells[bin] : at));
    if (own.length !== due || byBin.size !== due)
      throw table.error(
        `${own.length} line(s) have ${key}, but ${due} are due: every bin needs every time once.`,
        own[0].line,
      );
    return (isList ? [...bins].flatMap((each) => byBin.get(each) ?? []) : own).flatMap(valuesOf);
  });
  if (time === undefined && bin !== undefined) return { rows: matrix, warnings };
  const errors = error === undefined ? undefined : groups.flatMap(([, own]) => column(error, own));
  const times = time === undefined ? undefined : groups.map(([key]) => Number(key));
  return { times, rows: transpose(matrix), errors, extras, warnings };
}
