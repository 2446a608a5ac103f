import { isNumeric } from './cells.js';
import type { Extra } from './header.js';
import type { DataLines, Line } from './lines.js';

/** A correlator as a file gives it. */
export interface Rows {
  /** Absent if the file has none. */
  readonly times?: readonly number[];
  /** One for each bin, or else just the means. */
  readonly rows: readonly (readonly number[])[];
  /** The standard errors, if the file has means. */
  readonly errors?: readonly number[];
  readonly extras?: Partial<Record<Extra, readonly number[]>>;
  readonly warnings?: readonly string[];
}

export function ragged(lines: DataLines, { number, cells }: Line, labels: number, expected: string): Error {
  if (!cells.some(isNumeric))
    return lines.error(
      number,
      `"${cells.join(' ').slice(0, 40)}" is not a row of numbers. Start a comment with #.`,
    );
  return lines.error(number, `The row has ${cells.length - labels} values, but ${expected}.`);
}

/** The numbers of a line that must be as long as `first`. */
export function valuesLike(lines: DataLines, first: Line, line: Line, labels: number): number[] {
  if (line.cells.length === first.cells.length) return lines.values(line, labels);
  throw ragged(lines, line, labels, `that on line ${first.number} has ${first.cells.length - labels}`);
}

export function positive(lines: DataLines, { number }: Line, name: Extra, value: number): number {
  if (value > 0) return value;
  throw lines.error(number, `The ${name} must be positive, but is ${value}.`);
}
