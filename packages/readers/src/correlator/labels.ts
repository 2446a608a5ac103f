import { chiSquaredTail } from '@magnon/statistics';
import { findName, suggestName } from '../text/names.js';
import { isNumeric, numberIn } from './cells.js';
import type { DataLines } from './lines.js';
import { average, type Matrix } from './patterns.js';
import type { Rows } from './rows.js';

/** A column that is not G: each row's name or number, or the tag of its correlator. */
export interface Labels {
  /** Its name in the header. */
  readonly name?: string;
  readonly cells: readonly string[];
}

const MOST_TAGS_SHOWN = 12;
/** Words for a part of the sampling of one correlator. */
const SAMPLING = /^(run|chain|seed|bin|block|rep|stream|rank|proc|thread|conf|cfg|sample|sweep|file|job)/i;
/** Rows with such labels may be correlated, so only group means this many variances of a row apart are two correlators. */
const FAR_APART = 10;
const SIGNIFICANT = 1e-9;

/** The tag that the user means. Throws if there is none. */
export function findTag(lines: DataLines, wanted: string, tags: readonly string[]): string {
  const tag = tags.includes(wanted)
    ? wanted
    : (tags.find((other) => numberIn(other) === numberIn(wanted)) ??
      findName(
        wanted,
        tags.filter((other) => !isNumeric(other)),
      ));
  if (tag !== undefined) return tag;
  const advice =
    tags.length > 0 ? suggestName(wanted, tags.slice(0, MOST_TAGS_SHOWN)) : 'The rows have no tags.';
  throw lines.error(undefined, `No line has the tag "${wanted}". ${advice}`);
}

const listOf = (tags: readonly string[]): string =>
  `${tags.slice(0, MOST_TAGS_SHOWN).join(', ')}${tags.length > MOST_TAGS_SHOWN ? ', …' : ''}`;

export const severalTags = (tags: readonly string[]): string =>
  `The file has several tags: ${listOf(tags)}. Choose one with --tag.`;

/**
 * A warning of tags with so few rows that they may be slips in the chosen one. Throws if one plainly is. `cells` has
 * every row's tag.
 */
export function strayTags(lines: DataLines, cells: readonly string[], chosen: string): string[] {
  const counts = new Map<string, number>();
  for (const tag of cells) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  const strays = [...counts]
    .filter(([, count]) => 4 * count <= (counts.get(chosen) ?? 0))
    .map(([tag]) => tag);
  const slip = strays.find((tag) => findName(tag.replace(/[.:]$/, ''), [chosen]));
  if (slip !== undefined)
    throw lines.error(
      undefined,
      `A few rows have the tag "${slip}" in place of "${chosen}". Spell it one way.`,
    );
  return strays.length > 0
    ? [`the few rows tagged ${listOf(strays)} were left out; check that they are not "${chosen}" misspelt`]
    : [];
}

/** The rows with the wanted tag. Throws if what remains are several correlators. */
export function selectRows(lines: DataLines, all: Rows, columns: readonly Labels[], wanted?: string): Rows {
  let isKept: (bin: number) => boolean = () => true;
  const strays: string[] = [];
  if (wanted !== undefined) {
    // A bin's number may be the same as a tag, so the column with the fewest labels comes first.
    const ranked = columns
      .map(({ cells }) => ({ cells, tags: [...new Set(cells)] }))
      .sort((left, right) => left.tags.length - right.tags.length);
    const tag = findTag(
      lines,
      wanted,
      ranked.flatMap(({ tags }) => tags),
    );
    const [{ cells }] = ranked.filter(({ tags }) => tags.includes(tag));
    isKept = (bin) => cells[bin] === tag;
    strays.push(...strayTags(lines, cells, tag));
  }
  const keep = <Value>(values: readonly Value[]) => values.filter((_, bin) => isKept(bin));
  const rows = keep(all.rows);
  const extras = Object.entries(all.extras ?? {}).map(([name, values]) => [name, keep(values)]);
  const warnings = columns.flatMap(({ name, cells }) =>
    checkPooling(lines, rows, { name, cells: keep(cells) }),
  );
  return {
    ...all,
    rows,
    extras: Object.fromEntries(extras),
    warnings: [...(all.warnings ?? []), ...strays, ...warnings],
  };
}

function checkPooling(lines: DataLines, rows: Matrix, { name = '', cells }: Labels): string[] {
  const groups = new Map<string, (readonly number[])[]>(cells.map((label) => [label, []]));
  cells.forEach((label, bin) => groups.get(label)?.push(rows[bin]));
  const size = rows.length / groups.size;
  if (groups.size < 2 || size < 1.5) return [];
  const tags = [...groups.keys()];
  const isSampling = SAMPLING.test(name) || groups.size > size || tags.every((tag) => SAMPLING.test(tag));
  const columns = [0, 1, rows[0].length >> 2, rows[0].length >> 1];
  const ratio = Math.max(...columns.map((column) => varianceRatio([...groups.values()], column)));
  const differ = isSampling
    ? ratio > FAR_APART * size && rows.length - groups.size >= FAR_APART
    : ratio === Infinity || chiSquaredTail(ratio * (groups.size - 1), groups.size - 1) < SIGNIFICANT;
  if (differ) throw lines.error(undefined, severalTags(tags));
  if (isSampling) return [];
  return [
    `the rows labelled ${listOf(tags)} agree within errors, and were pooled as independent bins; if they are different correlators, choose one with --tag`,
  ];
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
