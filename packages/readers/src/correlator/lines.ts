import { errorAt, type UserFile } from '../file.js';
import { readText } from '../text/decode.js';
import { cellSplitter, isNumeric, numberIn, splitComment } from './cells.js';

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly cells: readonly string[];
}

const MAX_BYTES = 250e6;
export const MAX_COLUMNS = 4096;
const FEWEST_NUMBERS = 3;
/** Short lines of numbers may stand above a table, as its sizes do. After this many, they are the data. */
const MOST_PREAMBLE = 20;

/** A header may name its times: `tau=0.5` or `G(0.5)`. */
export const bareTime = (cell: string): string =>
  cell.replace(/^(?:tau|τ|t)\s*[=:]\s*(.+)$|^[a-z]\((?:(?:tau|τ|t)\s*=\s*)?(.+)\)$/i, '$1$2');

const isTime = (cell: string): boolean => isNumeric(cell) || isNumeric(bareTime(cell));

function holdsNumbers(cells: readonly string[]): boolean {
  const count = cells.filter(isTime).length;
  return count >= FEWEST_NUMBERS && count > cells.length / 2;
}

/** ASCII as East Asian keyboards type it. */
const FULL_WIDTH = /[\uff01-\uff5e]/g;
/** Words that stand between a mean and its error. */
const PLUS_MINUS = /^(±|\+\/?-)$/;

/**
 * The lines of a data file, one at a time, from the first that is mostly numbers. What stands above is a title. A
 * file with one or two numbers to a line starts at the first line that has nothing else.
 */
export class DataLines implements Iterable<Line> {
  readonly first: Line;
  /** The last comment above the data that is mostly numbers. NumPy writes a header so. */
  readonly commented?: Line;
  /** The words of the last title or comment above the data, which may name the columns. */
  readonly caption: readonly string[];
  readonly texts: readonly string[];
  /** For each decimal mark, a value that has it, and whether any such value cannot be a number with thousands. */
  private readonly marks = new Map<string, { line: number; cell: string; isDecimal: boolean }>();
  private hasHundreds = false;
  /** Whether a line such as `0,5` is one number. It is two if other numbers have points. */
  private readonly hasNoPoints: boolean;

  readonly path: string;

  constructor(file: UserFile) {
    this.path = file.path;
    this.texts = readText(file, MAX_BYTES)
      .replace(FULL_WIDTH, (letter) => letter.normalize('NFKC'))
      .split('\n');
    this.hasNoPoints = !this.texts.some((line) => /^[-+\d\s,;|"]*\.\d[^a-cf-z]*$/i.test(line));
    const split = this.splitter(isTime);
    let wide: Line | undefined;
    let narrow: Line | undefined;
    for (let index = 0; !wide && index < this.texts.length; index++) {
      const { text, comment } = splitComment(this.texts[index]);
      const line = { number: index + 1, cells: split(text) };
      const { length } = line.cells;
      if (length > MAX_COLUMNS)
        throw this.error(line.number, `There are ${length} columns, but the limit is ${MAX_COLUMNS}.`);
      if (holdsNumbers(line.cells)) wide = line;
      else if (length > 0 && line.cells.every(isNumeric)) narrow ??= line;
      else if (holdsNumbers(split(comment))) this.commented = { ...line, cells: split(comment) };
      if (narrow && line.number > narrow.number + MOST_PREAMBLE) break;
    }
    const first = wide ?? narrow;
    if (!first)
      throw this.error(
        undefined,
        `No line has ${FEWEST_NUMBERS} or more numbers. Give a header of τ values, and one row of G(τ) for each bin.`,
      );
    this.first = first;
    const above = this.texts.slice(0, first.number - 1).findLast((line) => /\p{L}/u.test(line));
    this.caption = above?.match(/[^\s,;|"#%!]+/g) ?? [];
  }

  *[Symbol.iterator](): Iterator<Line> {
    yield this.first;
    const split = this.splitter(isNumeric);
    for (let index = this.first.number; index < this.texts.length; index++) {
      const cells = split(splitComment(this.texts[index]).text);
      if (cells.length > 0) yield { number: index + 1, cells };
    }
  }

  /** The line just above the data. */
  get above(): Line {
    const number = this.first.number - 1;
    return { number, cells: this.splitter(isNumeric)(splitComment(this.texts[number - 1] ?? '').text) };
  }

  private splitter(count: (cell: string) => boolean): (text: string) => string[] {
    const split = cellSplitter(count);
    return (text) => {
      const whole = text.trim();
      if (isNumeric(whole) && (this.hasNoPoints || !whole.includes(','))) return [whole];
      const cells = split(text);
      return cells.length <= 4 ? cells.filter((cell) => !PLUS_MINUS.test(cell)) : cells;
    };
  }

  error(line: number | undefined, cause: string): Error {
    return errorAt(this.path, line, cause);
  }

  /** The finite numbers of a line, after its first `skipped` cells. */
  values({ number, cells }: Line, skipped: number): number[] {
    return cells.slice(skipped).map((cell, index) => {
      const value = numberIn(cell);
      if (!Number.isFinite(value)) {
        const what = cell === '' ? 'is empty' : `is "${cell.slice(0, 40)}", not a finite number`;
        throw this.error(number, `Column ${skipped + index + 1} ${what}. Correct it, or remove the row.`);
      }
      this.noteMark(number, cell);
      return value;
    });
  }

  /** Throws if a point or a comma among the values so far may be a separator of thousands. */
  checkDecimalMarks(): void {
    const [first, second] = this.marks.values();
    const advice = 'Use one decimal mark, and no separator of thousands.';
    if (second)
      throw this.error(
        second.line,
        `"${second.cell}" has another decimal mark than "${first.cell}" on line ${first.line}. ${advice}`,
      );
    if (first && !first.isDecimal && this.hasHundreds)
      throw this.error(first.line, `"${first.cell}" may be a fraction or a number of thousands. ${advice}`);
  }

  private noteMark(line: number, cell: string): void {
    const mark = cell.includes('.') ? '.' : cell.includes(',') ? ',' : undefined;
    if (mark === undefined) this.hasHundreds ||= /^[+-]?\d{3}$/.test(cell);
    else if (!this.marks.get(mark)?.isDecimal)
      this.marks.set(mark, {
        line,
        cell,
        ...this.marks.get(mark),
        isDecimal: !/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell),
      });
  }
}
