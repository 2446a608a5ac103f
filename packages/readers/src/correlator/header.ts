import { findName, suggestName } from '../text/names.js';
import { isNumeric, numberIn } from './cells.js';
import { bareTime, type DataLines, type Line } from './lines.js';

/** What a bin may carry beside G: in columns of these names after the times, or on lines with these tags. */
export const EXTRAS = ['weight', 'shiftedEnergy', 'period'] as const;
export type Extra = (typeof EXTRAS)[number];

export interface Header {
  readonly line: Line;
  /** In the order of the columns. */
  readonly times: readonly number[];
  readonly extras: readonly Extra[];
  /** What stands before the times, such as `tau`, or `k` and `bin`. */
  readonly names: readonly string[];
}

const isTime = (cell: string): boolean => isNumeric(bareTime(cell));

const timesIn = ({ cells }: Line): number[] => cells.filter(isTime).map((cell) => numberIn(bareTime(cell)));

/** Times rise from zero or more. In another order only an even grid can be told from a row of G. */
export function looksLikeHeader(line: Line): boolean {
  const times = timesIn(line);
  const sorted = times.toSorted((left, right) => left - right);
  const spacing = sorted[1] - sorted[0];
  const isEven = sorted.every((time, index) => Math.abs(time - index * spacing) < 1e-3 * spacing);
  return isEven || times.every((time, index) => (index === 0 ? time >= 0 : time > times[index - 1]));
}

/**
 * Whether to read a file as a table under a header. If the times are known from elsewhere, only a header that stands
 * out from a row of G is taken for one. If not, so is any first line without a tag, to say what is wrong with it.
 */
export function hasHeader({ first, commented }: DataLines, areTimesKnown: boolean): boolean {
  const isTagged = !isTime(first.cells[0]) && !/^(tau|τ|t|bin|k|q|tag)$/i.test(first.cells[0]);
  if (areTimesKnown) return looksLikeHeader(first) && (!isTagged || timesIn(first)[0] === 0);
  return !isTagged || looksLikeHeader(first) || (commented !== undefined && looksLikeHeader(commented));
}

/** The first line of numbers, or else the comment above it. */
export function readHeader(lines: DataLines): Header {
  const { first, commented } = lines;
  const line = !looksLikeHeader(first) && commented && looksLikeHeader(commented) ? commented : first;
  const fail = (cause: string) => lines.error(line.number, cause);
  const names = line.cells.slice(0, line.cells.findIndex(isTime));
  const end = line.cells.findLastIndex(isTime) + 1;
  const cells = line.cells.slice(names.length, end);
  const times = cells.map((cell) => numberIn(bareTime(cell)));
  const wrong = times.findIndex((time) => !Number.isFinite(time));
  if (wrong >= 0) throw fail(`"${cells[wrong]}" in the header is not a value of τ.`);
  const repeated = times.findIndex((time, index) => times.indexOf(time) < index);
  const fall = times.findIndex((time, index) => (index === 0 ? time < 0 : time < times[index - 1]));
  if (repeated >= 0 && times[times.length - 1] >= times[0])
    throw fail(`τ = ${cells[repeated]} is in the header twice. Give each time one column.`);
  if (!looksLikeHeader(line)) {
    const found = fall > 0 ? `${cells[fall]} follows ${cells[fall - 1]}` : `the first is ${cells[0]}`;
    throw fail(
      `A header must list τ in rising order from 0 or more, but ${found}. ` +
        'If the file has only rows of G, with or without tags, give their spacing in τ with --spacing, or a file of their times with --times.',
    );
  }
  const extras = line.cells.slice(end).map((cell) => {
    const name = findName(cell, EXTRAS);
    if (name) return name as Extra;
    throw fail(
      `"${cell}" in the header is neither a value of τ nor a known column. ${suggestName(cell, EXTRAS)}`,
    );
  });
  if (new Set(extras).size < extras.length) throw fail('The header names a column twice.');
  return { line, times, extras, names };
}
