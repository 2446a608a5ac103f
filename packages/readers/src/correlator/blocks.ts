import { isNumeric, numberIn } from './cells.js';
import { MAX_COLUMNS, type DataLines, type Line } from './lines.js';
import { average, contrast, decaysDownwards, isLabelColumn, transpose } from './patterns.js';
import { valuesLike, type Rows } from './rows.js';

/** A line such as `bin 17`. */
const isHeading = ({ cells }: Line): boolean => cells.length <= 2 && /^(bin|block)(?![a-z])/i.test(cells[0]);

/**
 * A file with one value of G on each line: alone, after its τ, or after its τ and its bin's number. `count` is the
 * number of times, if it is known. Undefined for any other file.
 */
export function readBlocks(lines: DataLines, count?: number): Rows | undefined {
  if (lines.first.cells.length > 3) return undefined;
  const body = [...lines].filter((line) => !isHeading(line));
  const width = body[1]?.cells.length;
  if (width === 1) return readColumn(lines, body, count);
  // A number alone heads the pairs of a bin.
  const entries = body.filter(
    ({ cells }) => width !== 2 || cells.length > 1 || !Number.isInteger(numberIn(cells[0])),
  );
  const repeats = (column: number) =>
    2 * new Set(entries.map(({ cells }) => cells[column])).size <= entries.length;
  const isListed = width === 2 ? repeats(0) : width === 3 && repeats(0) && repeats(1) && !repeats(2);
  return isListed && entries[0].cells.every(isNumeric) ? readEntries(lines, entries) : undefined;
}

/** Blocks of one value to a line. Each starts with its bin's number, unless `count` says where they end. */
function readColumn(lines: DataLines, body: readonly Line[], count?: number): Rows {
  const values = body.map((line) => valuesLike(lines, body[1], line, 0)[0]);
  const every = (length: number, offset = 0) =>
    Array.from(
      { length: Math.ceil((values.length - offset) / length) },
      (_, bin) => values[bin * length + offset],
    );
  const isNumbered = (length: number) =>
    length < values.length && Number.isInteger(values[length]) && values[length] !== values[0];
  const lengths = Array.from({ length: MAX_COLUMNS }, (_, at) => at + 2).filter(isNumbered);
  // Two or three numbers of bins can be found at many distances, even if a bin is broken.
  const numbered = lengths
    .filter((length, rank) => rank === 0 || values.length > 3 * length)
    .find(
      (length) => every(length).every(Number.isInteger) && isLabelColumn(every(length), every(length, 1)),
    );
  const expected = count === undefined ? lengths[0] : count + 1;
  if (
    numbered === undefined &&
    isNumbered(expected) &&
    Number.isInteger(values[0]) &&
    !values.every(Number.isInteger)
  ) {
    const broken = body[expected * every(expected).findIndex((value) => !Number.isInteger(value))];
    if (broken)
      throw lines.error(
        broken.number,
        `A bin's number is due here, after ${expected - 1} values. The bin before has more or fewer.`,
      );
  }
  const length = numbered ?? count;
  if (length === undefined)
    throw lines.error(
      undefined,
      'Each line has one value, and no bin numbers show where a bin ends. Give the times with --times.',
    );
  const skipped = Number(numbered !== undefined);
  if (values.length % length > 0) {
    const { number } = body[values.length - (values.length % length)];
    throw lines.error(
      number,
      `The last bin has ${(values.length % length) - skipped} of ${length - skipped} values. Remove it, or check the times.`,
    );
  }
  const starts = every(length, skipped);
  if (skipped === 0 && average(starts.map((start) => contrast(start, starts[0]))) > 0.2)
    throw lines.error(
      undefined,
      `The values do not repeat their pattern every ${length} lines, which is the number of times.`,
    );
  return { rows: starts.map((_, bin) => values.slice(bin * length + skipped, (bin + 1) * length)) };
}

/** Lines `key G` or `key key G`. One key is τ and the other the bin; a key that is left out is counted. */
function readEntries(lines: DataLines, entries: readonly Line[]): Rows {
  const table = new Map<number, Map<number, number>>();
  for (const line of entries) {
    const [outer, ...rest] = valuesLike(lines, entries[0], line, 0);
    const row = table.get(outer) ?? new Map<number, number>();
    const [inner, value] = rest.length === 2 ? rest : [row.size, rest[0]];
    if (row.has(inner)) throw lines.error(line.number, 'An earlier line has the same bin and time.');
    table.set(outer, row.set(inner, value));
  }
  const outers = [...table.keys()];
  const inners = [...new Set([...table.values()].flatMap((row) => [...row.keys()]))];
  const matrix = [...table].map(([outer, row]) => {
    if (row.size === inners.length) return inners.map((inner) => row.get(inner) ?? NaN);
    throw lines.error(
      undefined,
      `${row.size} lines start with ${outer}, but ${inners.length} are due: every bin needs every time.`,
    );
  });
  if (decaysDownwards(matrix)) return { times: outers, rows: transpose(matrix) };
  return { times: entries[0].cells.length === 3 ? inners : undefined, rows: matrix };
}
