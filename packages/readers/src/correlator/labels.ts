import { chiSquaredTail } from '@magnon/statistics';
import type { TextTable } from '../table/table.js';
import { findName, suggestName } from '../text/names.js';
import { isNumeric, numberIn } from '../text/number.js';
import type { Cell, Line } from './data.js';
import { average, type Matrix } from './patterns.js';

const MOST_TAGS_SHOWN = 12;
/** Words for a part of the sampling of one correlator. */
const SAMPLING = /^(run|chain|seed|bin|block|rep|stream|rank|proc|thread|conf|cfg|sample|sweep|file|job)/i;
/** Rows with such labels may be correlated, so only group means this many variances of a row apart are two correlators. */
const FAR_APART = 10;
const SIGNIFICANT = 1e-9;

const listOf = (tags: readonly Cell[]): string =>
  `${tags.slice(0, MOST_TAGS_SHOWN).join(', ')}${tags.length > MOST_TAGS_SHOWN ? ', …' : ''}`;

export const severalTags = (tags: readonly Cell[], chosen?: string): string =>
  `The file has several tags: ${listOf(tags)}. ${chosen ? 'Remove the lines of all but one.' : 'Choose one with --tag.'}`;

/** The items with each label. */
export function groupsOf<Item>(items: readonly Item[], labelOf: (item: Item, at: number) => Cell) {
  const groups = new Map<Cell, Item[]>(items.map((item, at) => [labelOf(item, at), []]));
  items.forEach((item, at) => groups.get(labelOf(item, at))?.push(item));
  return groups;
}

/** The lines with the `wanted` tag in one of these columns, and a warning of tags so rare that they may be slips in it. */
export function chooseLines(
  table: TextTable,
  lines: readonly Line[],
  columns: readonly number[],
  wanted?: string,
): { lines: readonly Line[]; warnings: string[] } {
  if (wanted === undefined) return { lines, warnings: [] };
  // A bin's number may be the same as a tag, so the column with the fewest labels comes first, unless it has but one.
  const rank = ({ size }: Map<Cell, unknown>) => (size > 1 ? size : lines.length + 1);
  const ranked = columns
    .map((at) => groupsOf(lines, ({ cells }) => cells[at]))
    .sort((left, right) => rank(left) - rank(right));
  const tags = ranked.flatMap((groups) => [...groups.keys()]);
  const names = tags.filter((tag) => !isNumeric(tag)).map(String);
  const tag =
    tags.find((each) => each === wanted || each === numberIn(wanted)) ?? findName(wanted, names) ?? NaN;
  const groups = ranked.find((each) => each.has(tag));
  const chosen = groups?.get(tag);
  if (!groups || !chosen) {
    const advice =
      tags.length > 0
        ? suggestName(wanted, tags.slice(0, MOST_TAGS_SHOWN).map(String))
        : 'The rows have no tags.';
    throw table.error(`No line has the tag "${wanted}". ${advice}`);
  }
  const strays = [...groups]
    .filter(([, { length }]) => 4 * length <= chosen.length)
    .map(([each]) => `${each}`);
  const slip = strays.find((each) => findName(each.replace(/[.:]$/, ''), [`${tag}`]));
  if (slip) throw table.error(`A few rows have the tag "${slip}" in place of "${tag}". Spell it one way.`);
  const warning = `the few rows tagged ${listOf(strays)} were left out; check that they are not "${tag}" misspelt`;
  return { lines: chosen, warnings: strays.length > 0 ? [warning] : [] };
}

/** Throws if the rows with different `labels` are different correlators, and warns if they may be. `name` is their column's. */
export function checkPooling(table: TextTable, rows: Matrix, labels: readonly Cell[], name = ''): string[] {
  const groups = groupsOf(rows, (_, bin) => labels[bin]);
  const size = rows.length / groups.size;
  if (groups.size < 2 || size < 1.5) return [];
  const tags = [...groups.keys()];
  const isSampling =
    SAMPLING.test(name) || groups.size > size || tags.every((tag) => SAMPLING.test(`${tag}`));
  const columns = [0, 1, rows[0].length >> 2, rows[0].length >> 1];
  const ratio = Math.max(...columns.map((column) => varianceRatio([...groups.values()], column)));
  const differ = isSampling
    ? ratio > FAR_APART * size && rows.length - groups.size >= FAR_APART
    : ratio === Infinity || chiSquaredTail(ratio * (groups.size - 1), groups.size - 1) < SIGNIFICANT;
  if (differ) throw table.error(severalTags(tags));
  const warning = `the rows labelled ${listOf(tags)} agree within errors, and were pooled as independent bins; if they are different correlators, choose one with --tag`;
  return isSampling ? [] : [warning];
}

/** Fisher's F: the variance between the groups over that within them. It is about 1 if they are alike. */
function varianceRatio(groups: readonly Matrix[], column: number): number {
  const scale = Math.abs(groups[0][0][0]) || 1;
  const values = groups.map((rows) => rows.map((row) => row[column] / scale));
  const all = values.flat();
  const squares = (list: readonly number[], centre = average(list)) =>
    list.reduce((sum, value) => sum + (value - centre) ** 2, 0);
  if (new Set(all).size === 1) return 0;
  const within = values.reduce((sum, list) => sum + squares(list), 0);
  return Math.max(0, squares(all) - within) / (groups.length - 1) / (within / (all.length - groups.length));
}
