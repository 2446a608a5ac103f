import { evenShare, stepsOf } from '@magnon/fitting';
import { isNumeric, numberIn } from './cells.js';
import { looksLikeHeader } from './header.js';
import { bareTime, MAX_COLUMNS, type DataLines, type Line } from './lines.js';
import { columnOf, contrast, decaysDownwards, isRising, transpose, type Matrix } from './patterns.js';
import { valuesLike, type Rows } from './rows.js';

const TIME = /^(tau|τ|t|time)(?![a-z])/i;
const ERROR = /err|sigma|σ|^std|^se[m]?$|^[dδ]_?[gc]/i;
const MEAN = /mean|av[eg]|val|corr|^<?[gc](?![a-z])/i;
/** So many values in a row fall by chance once in 5,000 times. */
const FALLING_RUN = 7;

/**
 * A file with one line for each time: its τ, which may be left out, and then either all its bins or a mean and its
 * error. Undefined if the lines are bins.
 */
export function readByTime(lines: DataLines, tag?: string): Rows | undefined {
  const body = bodyOf(lines, tag);
  if (body.length < 3) return undefined;
  const labels = body[0].cells.findIndex(isNumeric);
  if (tag !== undefined && labels < 1) return undefined;
  // Faults are reported only once the layout is known.
  const loose = body.map(({ cells }) => cells.slice(labels).map(numberIn));
  const sound = loose.filter((row) => row.length === loose[0].length && row.every(Number.isFinite));
  const named = namedColumns(lines.caption, loose[0].length);
  if (sound.length < 3 || !(named ?? kindOf(splitTimes(sound).values))) return undefined;

  const { above } = lines;
  if (
    Math.max(above.cells.length, loose[0].length) <= 3 &&
    above.cells.filter((cell) => isNumeric(cell) && /[.,]/.test(cell)).length === 2
  )
    throw lines.error(
      above.number,
      'This line has two numbers, where τ, a mean and an error are due. Correct it, or start it with #.',
    );
  const matrix = body.map((line) => valuesLike(lines, body[0], line, labels));
  const { times, values } = splitTimes(named ? matrix.map((row) => named.map((at) => row[at])) : matrix);
  const kind = kindOf(values);
  if (kind === 'bins') return { times, rows: transpose(values) };
  if (kind === 'means') return { times, ...meansOf(lines, values) };
  const cause =
    values[0].length === 1
      ? 'Each time has one value, and no error.'
      : `Each line seems to be a time, but its ${values[0].length} values are neither bins nor a mean and its error.`;
  throw lines.error(
    undefined,
    `${cause} Give three columns: τ, each once and in order, the mean and the error.`,
  );
}

/** The lines with the tag, below any header and without a last column of text. None if they are too many to be times. */
function bodyOf(lines: DataLines, tag?: string): Line[] {
  const { cells } = lines.first;
  const numbers = cells.map((cell) => numberIn(bareTime(cell))).filter(Number.isFinite);
  // τ, an error and a mean also rise along their line.
  const hasHeader =
    looksLikeHeader(lines.first) &&
    numbers.length > 2 &&
    (numbers.length > 3 || numbers.every(Number.isInteger));
  const hasRemarks = !hasHeader && !isNumeric(bareTime(cells[cells.length - 1]));
  const body: Line[] = [];
  for (const line of lines) {
    if (hasHeader && line === lines.first) continue;
    if (tag !== undefined && line.cells[0] !== tag) continue;
    if (body.length === MAX_COLUMNS) return [];
    const kept = hasRemarks && !isNumeric(line.cells.at(-1) ?? '') ? line.cells.slice(0, -1) : line.cells;
    body.push({ ...line, cells: kept.map((cell, at) => (at === 0 ? bareTime(cell) : cell)) });
  }
  return body;
}

/** Where τ, the mean and the error stand, if a caption names each of them once. */
function namedColumns(caption: readonly string[], width: number): number[] | undefined {
  if (caption.length !== width) return undefined;
  const roles = caption.map((name) => [ERROR, TIME, MEAN].find((role) => role.test(name)));
  const isOnce = (role: RegExp) => roles.filter((other) => other === role).length === 1;
  return [TIME, MEAN, ERROR].every(isOnce)
    ? [TIME, MEAN, ERROR].map((role) => roles.indexOf(role))
    : undefined;
}

/** Takes off the column of τ, first or last, and one that numbers the lines. An even grid may come in any order. */
function splitTimes(given: Matrix): { times?: number[]; values: Matrix } {
  const sorted = given.toSorted((left, right) => left[0] - right[0]);
  const matrix = given.length > 3 && evenShare(columnOf(sorted, 0)) === 1 ? sorted : given;
  const [first, second] = [0, 1].map((column) => columnOf(matrix, column));
  if (!isRising(first)) {
    const last = columnOf(matrix, matrix[0].length - 1);
    const isLast = matrix.length > 3 && isRising(last) && evenShare(last) === 1;
    return isLast ? { times: last, values: matrix.map((row) => row.slice(0, -1)) } : { values: matrix };
  }
  const isNumbered = matrix[0].length > 3 && isRising(second) && evenShare(second) > 0.5;
  const countsLines = (column: number[]) =>
    column.every(Number.isInteger) && stepsOf(column).every((step) => step === 1);
  return {
    times: isNumbered && countsLines(first) ? second : first,
    values: matrix.map((row) => row.slice(isNumbered ? 2 : 1)),
  };
}

/** What the values of each time are. Undefined if the lines are not times. */
function kindOf(values: Matrix): 'bins' | 'means' | 'other' | undefined {
  const [top] = values;
  if (top.length === 1) return 'other';
  if (top.length === 2 && contrast(top[0], top[1]) > 0.5) return 'means';
  if (decaysDownwards(values)) return 'bins';
  const start = columnOf(values.slice(0, FALLING_RUN), 0).map(Math.abs);
  const falls = start.length === FALLING_RUN && stepsOf(start).every((step) => step < 0);
  return falls && contrast(top[0], values[values.length >> 1][0]) > 1 / 3 ? 'other' : undefined;
}

function meansOf(lines: DataLines, values: Matrix): Rows {
  const [means, errors] = transpose(values).sort((left, right) => Math.abs(right[0]) - Math.abs(left[0]));
  if (lines.caption.some((name) => /^var(iance)?s?$/i.test(name)))
    throw lines.error(
      undefined,
      'A column holds variances. Give the standard error of each mean in its place.',
    );
  const negative = errors.find((error) => error < 0);
  if (negative !== undefined)
    throw lines.error(undefined, `The columns look like means and errors, but an error is ${negative}.`);
  return { rows: [means], errors };
}
