import { findName } from '../text/names.js';
import { isNumeric } from './cells.js';
import { EXTRAS, type Extra } from './header.js';
import { findTag, selectRows, severalTags, strayTags } from './labels.js';
import type { DataLines, Line } from './lines.js';
import { columnOf, isLabelColumn } from './patterns.js';
import { positive, valuesLike, type Rows } from './rows.js';

/** Labels in numbers are looked for in this many columns at the start of a row. */
const LEADING = 3;

/** corrfitter's lines `tag G0 G1 …`, or the same without tags. A column may number the bins. */
export function readTagged(lines: DataLines, wanted?: string): Rows {
  const place = lines.first.cells.slice(0, 2).findIndex((cell) => !isNumeric(cell));
  const tagOf = ({ cells }: Line) => (place < 0 || isNumeric(cells[place] ?? '0') ? '' : cells[place]);
  const { tag, warnings } = place < 0 ? {} : chooseTag(lines, tagOf, wanted);
  const rows: number[][] = [];
  const names: string[] = [];
  const extras: Partial<Record<Extra, number[]>> = {};
  let first: Line | undefined;
  for (const line of lines) {
    const extra =
      line.cells.length === 2 ? (findName(line.cells[0], EXTRAS) as Extra | undefined) : undefined;
    if (extra) (extras[extra] ??= []).push(positive(lines, line, extra, lines.values(line, 1)[0]));
    if (extra || (tag !== undefined && tagOf(line) !== tag && tagOf(line) !== '')) continue;
    first ??= line;
    if (place >= 0 && tagOf(line) === '')
      throw lines.error(line.number, 'This row has no tag, as the others do.');
    rows.push(valuesLike(lines, first, line, place + 1));
    names.push(tagOf(line));
  }
  for (const [name, { length }] of Object.entries(extras)) {
    if (length !== rows.length)
      throw lines.error(
        undefined,
        `There are ${length} lines "${name}" for ${rows.length} bins. Give one for each.`,
      );
  }
  const [start, end] = spanOfValues(rows);
  const labels = [...rows[0].keys()]
    .filter((column) => column < start || column >= end)
    .map((column) => ({ cells: columnOf(rows, column).map(String) }));
  const values = labels.length > 0 ? rows.map((row) => row.slice(start, end)) : rows;
  return selectRows(
    lines,
    { rows: values, extras, warnings },
    [{ cells: names }, ...labels].slice(Number(place < 0)),
    place < 0 ? wanted : undefined,
  );
}

/** The columns that hold G. Those that label the rows stand before them, or last. */
function spanOfValues(rows: readonly number[][]): [start: number, end: number] {
  const width = rows[0].length;
  const isLabel = (column: number, beside: number) =>
    isLabelColumn(columnOf(rows, column), columnOf(rows, beside));
  const beside = Math.min(LEADING, width - 1);
  const start = [...Array(beside).keys()].findLastIndex((column) => isLabel(column, beside)) + 1;
  // The tail of G may be rounded to a few values, so only whole numbers can be labels there.
  const hasLast = rows.every((row) => Number.isInteger(row[width - 1])) && isLabel(width - 1, start);
  return [start, width - Number(hasLast)];
}

/** There is no tag to choose if the tags only number the bins, as `cfg_17` does. */
function chooseTag(
  lines: DataLines,
  tagOf: (line: Line) => string,
  wanted?: string,
): { tag?: string; warnings?: string[] } {
  const firstLines = new Map<string, number>();
  const all: string[] = [];
  for (const line of lines) {
    const tag = tagOf(line);
    if (tag === '' || line.cells.length <= 2) continue;
    all.push(tag);
    if (!firstLines.has(tag)) firstLines.set(tag, line.number);
  }
  const tags = [...firstLines.keys()];
  if (wanted !== undefined) {
    const tag = findTag(lines, wanted, tags);
    return { tag, warnings: strayTags(lines, all, tag) };
  }
  if (tags.length === 1) return { tag: tags[0] };
  if (tags.length ** 2 > all.length && new Set(tags.map((tag) => tag.replace(/\d+/g, ''))).size === 1)
    return {};
  throw lines.error(firstLines.get(tags[1]), severalTags(tags));
}
