import { isNumeric, numberIn } from './cells.js';
import { readHeader, type Extra } from './header.js';
import type { DataLines, Line } from './lines.js';

/** A correlator as a file gives it. */
export interface Rows {
  readonly times: readonly number[];
  readonly rows: readonly number[][];
  readonly extras: Partial<Record<Extra, number[]>>;
}

const SUMMARY = /^(mean|average|avg|total|sum|std|stdev|sigma|err|error)s?:?$/i;

/** A header of τ values and a row for each bin, which may start with the bin's name or number. */
export function readTable(lines: DataLines): Rows {
  const header = readHeader(lines);
  const { times } = header;
  const width = times.length + header.extras.length;
  const headerText = header.line.cells.join();
  const afterLabel = header.hasLabel ? ` after "${header.line.cells[0]}"` : '';
  const order = [...times.keys()].sort((left, right) => times[left] - times[right]);
  const rows: number[][] = [];
  const extras = Object.fromEntries(header.extras.map((name) => [name, [] as number[]]));
  let labels: number | undefined;
  let previous: Line | undefined;
  for (const line of lines) {
    // Files that were joined repeat their header.
    if (line.cells[0] === header.line.cells[0] && line.cells.join() === headerText) continue;
    labels ??= line.cells.length === width + 1 && isLabel(line) ? 1 : 0;
    if (SUMMARY.test(line.cells[0]))
      throw lines.error(
        line.number,
        `The row "${line.cells[0]}" is not a bin. Remove it, or start it with #.`,
      );
    if (line.cells.length !== labels + width || (labels > 0 && !isLabel(line, previous)))
      throw ragged(lines, line, labels, `the header on line ${header.line.number} has ${width}${afterLabel}`);
    previous = line;
    const values = lines.values(line, labels);
    rows.push(order.map((column) => values[column]));
    header.extras.forEach((name, index) =>
      extras[name].push(positive(lines, line, name, values[times.length + index])),
    );
  }
  return { times: order.map((column) => times[column]), rows, extras };
}

/** Bins' numbers are whole, and rise or start again. Any other number there is a value that has no τ. */
function isLabel({ cells: [first] }: Line, previous?: Line): boolean {
  const number = numberIn(first);
  if (!isNumeric(first)) return first !== '';
  return (
    Number.isInteger(number) &&
    number >= 0 &&
    (number <= 1 || !(number <= numberIn(previous?.cells[0] ?? '')))
  );
}

export function ragged(lines: DataLines, { number, cells }: Line, labels: number, expected: string): Error {
  if (!cells.some(isNumeric))
    return lines.error(
      number,
      `"${cells.join(' ').slice(0, 40)}" is not a row of numbers. Start a comment with #.`,
    );
  return lines.error(number, `The row has ${cells.length - labels} values, but ${expected}.`);
}

export function positive(lines: DataLines, { number }: Line, name: Extra, value: number): number {
  if (value > 0) return value;
  throw lines.error(number, `The ${name} must be positive, but is ${value}.`);
}
