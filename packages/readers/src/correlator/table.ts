import { isNumeric, numberIn } from './cells.js';
import { readHeader, type Header } from './header.js';
import { selectRows, type Labels } from './labels.js';
import type { DataLines, Line } from './lines.js';
import { columnOf, contrast, isLabelColumn } from './patterns.js';
import { positive, ragged, type Rows } from './rows.js';

const SUMMARY = /^(mean|average|avg|total|sum|std|stdev|sigma|err|error)s?:?$/i;

/** A header of τ values and a row for each bin, which may start with the bin's name or number, or with a tag. */
export function readTable(lines: DataLines, tag?: string): Rows {
  const header = readHeader(lines);
  const { times, names } = header;
  const width = times.length + header.extras.length;
  const headerText = header.line.cells.join();
  const afterNames = names.length > 0 ? ` after "${names.at(-1)}"` : '';
  const expected = `the header on line ${header.line.number} has ${width}${afterNames}`;
  const order = [...times.keys()].sort((left, right) => times[left] - times[right]);
  const rows: number[][] = [];
  const extras = Object.fromEntries(header.extras.map((name) => [name, [] as number[]]));
  const heads: Line[] = [];
  let labels: number | undefined;
  for (const line of lines) {
    // Files that were joined repeat their header.
    if (line.cells[0] === header.line.cells[0] && line.cells.join() === headerText) continue;
    const surplus = line.cells.length - width;
    labels ??= surplus > 0 && surplus <= names.length + 1 ? surplus : 0;
    if (surplus !== labels && SUMMARY.test(line.cells[0])) throw notABin(lines, line);
    if (surplus !== labels) throw ragged(lines, line, labels, expected);
    heads.push({ number: line.number, cells: line.cells.slice(0, labels) });
    const values = lines.values(line, labels);
    rows.push(order.map((column) => values[column]));
    header.extras.forEach((name, index) =>
      extras[name].push(positive(lines, line, name, values[times.length + index])),
    );
  }
  const sorted = order.map((column) => times[column]);
  if (isMeanAndError(rows)) return { times: sorted, rows: [rows[0]], errors: rows[1] };
  const summary = heads.find(({ cells }) => SUMMARY.test(cells[0] ?? ''));
  if (summary) throw notABin(lines, summary);
  const columns = Array.from({ length: labels ?? 0 }, (_, at) => ({
    name: nameOf(header, at - (labels ?? 0)),
    cells: heads.map(({ cells }) => cells[at]),
  }));
  const first = columnOf(rows, 0);
  const nearest = columns.at(-1);
  if (nearest && !areLabels(nearest, first))
    throw lines.error(heads[0].number, `The row has ${width + columns.length} values, but ${expected}.`);
  if (rows.length > 3 && isLabelColumn(first, columnOf(rows, 1)))
    throw lines.error(
      undefined,
      `The column under τ = ${sorted[0]} counts or labels the rows, so it is not G. A column of values is missing, or the header has a time too many.`,
    );
  return selectRows(lines, { times: sorted, rows, extras }, columns, tag);
}

/** The name over a column of labels, counted back from the times. `tau` names the header itself. */
const nameOf = ({ names }: Header, back: number): string | undefined =>
  /^(tau|τ|t|times?)\W*$/i.test(names.at(back) ?? '') ? undefined : names.at(back);

/** Any other numbers are values whose τ is missing from the header, or is misspelt there. */
function areLabels({ name, cells }: Labels, beside: readonly number[]): boolean {
  if (!cells.every(isNumeric)) return true;
  const numbers = cells.map(numberIn);
  const looksNamed = numbers.every(Number.isInteger) || 2 * new Set(numbers).size <= numbers.length;
  return (name !== undefined && looksNamed) || isLabelColumn(numbers, beside);
}

/** Two bins would be of a size. */
const isMeanAndError = (rows: readonly number[][]): boolean =>
  rows.length === 2 &&
  rows[1].every((error) => error >= 0) &&
  rows[1][0] < Math.abs(rows[0][0]) &&
  contrast(rows[0][0], rows[1][0]) > 0.5;

const notABin = (lines: DataLines, { number, cells }: Line): Error =>
  lines.error(number, `The row "${cells[0]}" is not a bin. Remove it, or start it with #.`);
