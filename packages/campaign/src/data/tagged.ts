import { findName, suggestName } from '../text/names.js';
import { isNumeric } from './cells.js';
import { EXTRAS, looksLikeHeader, type Extra } from './header.js';
import type { DataLines, Line } from './lines.js';
import { positive, ragged, type Rows } from './table.js';

const MOST_TAGS_SHOWN = 12;

const tagOf = ({ cells }: Line): string => (isNumeric(cells[0]) ? '' : cells[0]);

/** corrfitter's lines `tag G0 G1 …`, or the same without tags, at the times 0, `spacing`, 2 `spacing`, …. */
export function readTagged(lines: DataLines, spacing: number, wanted?: string): Rows {
  if (
    looksLikeHeader(lines.first) &&
    (tagOf(lines.first) === '' || /^(tau|τ|t|bin)$/i.test(tagOf(lines.first)))
  )
    throw lines.error(lines.first.number, 'This line is a header of τ values, so leave out --spacing.');
  const tag = chooseTag(lines, wanted);
  const labels = tag === '' ? 0 : 1;
  const rows: number[][] = [];
  const extras: Rows['extras'] = {};
  let first: Line | undefined;
  for (const line of lines) {
    const extra =
      line.cells.length === 2 ? (findName(line.cells[0], EXTRAS) as Extra | undefined) : undefined;
    if (extra) (extras[extra] ??= []).push(positive(lines, line, extra, lines.values(line, 1)[0]));
    if (extra || (tag !== '' && tagOf(line) !== tag && tagOf(line) !== '')) continue;
    first ??= line;
    if (labels > 0 && tagOf(line) === '')
      throw lines.error(line.number, 'This row has no tag, as the others do.');
    if (line.cells.length !== first.cells.length)
      throw ragged(lines, line, labels, `that on line ${first.number} has ${first.cells.length - labels}`);
    rows.push(lines.values(line, labels));
  }
  for (const [name, { length }] of Object.entries(extras)) {
    if (length !== rows.length)
      throw lines.error(
        undefined,
        `There are ${length} lines "${name}" for ${rows.length} bins. Give one for each.`,
      );
  }
  return { times: rows[0].map((_, index) => index * spacing), rows, extras };
}

function chooseTag(lines: DataLines, wanted: string | undefined): string {
  if (tagOf(lines.first) === '') {
    if (wanted === undefined) return '';
    throw lines.error(lines.first.number, `This row has no tag, so none can be "${wanted}".`);
  }
  const firstLines = new Map<string, number>();
  for (const line of lines) {
    const tag = tagOf(line);
    if (tag !== '' && line.cells.length > 2 && !firstLines.has(tag)) firstLines.set(tag, line.number);
  }
  const tags = [...firstLines.keys()];
  const shown = tags.slice(0, MOST_TAGS_SHOWN);
  if (wanted === undefined) {
    if (tags.length === 1) return tags[0];
    const list = `${shown.join(', ')}${tags.length > shown.length ? ', …' : ''}`;
    throw lines.error(firstLines.get(tags[1]), `The file has several tags: ${list}. Choose one with --tag.`);
  }
  const tag = tags.includes(wanted) ? wanted : findName(wanted, tags);
  if (tag !== undefined) return tag;
  throw lines.error(undefined, `No line has the tag "${wanted}". ${suggestName(wanted, shown)}`);
}
