import { isNumeric, numberIn, SPREADSHEET_ERROR } from '../correlator/cells.js';

/** What cuts a line into cells. A space stands for any run of spaces and tabs, and `, ` for those and commas. */
export const SEPARATORS = [';', '|', '\t', ',', ' ', ', '] as const;
export type Separator = (typeof SEPARATORS)[number];

const CUTS: Record<Separator, string | RegExp> = {
  ';': ';',
  '|': '|',
  '\t': '\t',
  ',': ',',
  ' ': /\s+/,
  ', ': /[\s,]+/,
};

const QUOTED = String.raw`"(?:[^"]|"")*"|'[^']*'|[“„][^“”]*[“”]|‘[^’]*’`;
/** Separators and comment marks mean nothing in quotes, in a tuple such as `(0, (1, 2))`, or in networkx's `{…}`. */
const GROUP = String.raw`(?<=^|[\s,;|])(?:(?:${QUOTED})(?=$|[\s,;|#])|\{[^{}]*\})|\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\]`;
/** A mark inside a name, as in `Cu#1`, starts no comment. Nor does a spreadsheet's `#N/A`. */
const MARK = `(?!${SPREADSHEET_ERROR.source})(?:[#%!]|//)`;
const COMMENT = String.raw`(?:(?<=^|[\s,;|"}])${MARK}.|(?<=(?:^|[\s,;|])[\d.+-]+)#|(?<=\s)#$).*`;
const GROUP_OR_COMMENT = new RegExp(`(${GROUP})|${COMMENT}`, 'g');
const IS_QUOTED = new RegExp(`^(?:${QUOTED})$`);
const NEEDS_CARE = /["'“„‘([{#%!/]/;
/** Text has no NUL, so that can stand for a group. */
const HOLE = '\0';

/** A whole line of comment, perhaps as a spreadsheet saves it, or the line by which Excel names its separator. */
const REMARK = new RegExp(
  String.raw`^[\s,;|]*(?:(?:${MARK}|\x60{3})+|"#+(?=\s|[^"]*"[\s,;]*$)|sep=(?=.\s*$))`,
);

/** The text of a line that holds no data, without its mark. */
export function remarkIn(line: string): string | undefined {
  const mark = REMARK.exec(line)?.[0];
  if (mark === undefined) return /^[\s,;|"]*$/.test(line) ? '' : undefined;
  return mark.includes('"') ? line.slice(mark.length).replace('"', '') : line.slice(mark.length);
}

/** A separator at the end of a line parts nothing, even if the line's own separator is another. */
function withoutLastSeparators(line: string): string {
  let end = line.length;
  while (end > 0 && ' \t\r,;|'.includes(line[end - 1])) end--;
  return line.slice(0, end);
}

/** The cells of a line before its comment, with their quotes. Empty ones at the end are left out. */
export function cellsOf(line: string, separator: Separator): string[] {
  const groups: string[] = [];
  const masked = withoutLastSeparators(
    NEEDS_CARE.test(line)
      ? line.replace(GROUP_OR_COMMENT, (_, group?: string) => (group && groups.push(group) ? HOLE : ''))
      : line,
  );
  const cut = CUTS[separator];
  const cells =
    typeof cut === 'string' ? masked.split(cut).map((cell) => cell.trim()) : masked.trim().split(cut);
  let next = 0;
  const whole = groups.length > 0 ? cells.map((cell) => cell.replaceAll(HOLE, () => groups[next++])) : cells;
  while (whole.at(-1) === '' || whole.at(-1) === '""') whole.pop();
  return whole;
}

export const isQuoted = (cell: string): boolean => IS_QUOTED.test(cell);

export const unquoted = (cell: string): string =>
  isQuoted(cell)
    ? (cell[0] === '"' ? cell.slice(1, -1).replaceAll('""', '"') : cell.slice(1, -1)).trim()
    : cell;

/** Whether a cell is a number or networkx's data, and so cannot be the name of a column. */
export const isValue = (cell: string): boolean => isNumeric(unquoted(cell)) || unquoted(cell).startsWith('{');

/** Whether a cell can name a site, and is not what is left of a line that was cut at the wrong places. */
export function isSite(cell: string, separator: Separator): boolean {
  const text = unquoted(cell);
  const number = numberIn(text);
  if (!Number.isNaN(number)) return Number.isInteger(number) && !/,.*[1-9]/.test(text);
  if (text.startsWith('{') || !/[\p{L}\p{N}]/u.test(text) || SPREADSHEET_ERROR.test(text)) return false;
  if (text !== cell || /^[^\s,;|]*[([].*[)\]]$/.test(text)) return true;
  const isCutShort = (separator === ' ' || separator === ', ' ? /["“”,;|]/ : /["“”\t]/).test(text);
  return !isCutShort && !text.split(/[\s,;|]+/).every((part) => part === '' || !Number.isNaN(numberIn(part)));
}

/** The separator that makes these lines look most like bonds: two sites of a kind, and then values. */
export function separatorOf(lines: readonly string[]): Separator {
  const scoreOf = (line: string, separator: Separator) => {
    const cells = cellsOf(line, separator);
    const [from, to, ...rest] = cells.slice(cells.findIndex((cell) => cell !== ''));
    if (to === undefined) return 0;
    const areSites = isSite(from, separator) && isSite(to, separator) && isValue(from) === isValue(to);
    const haveSpaces = [from, to].some((cell) => /^[^"'(]*\s/.test(cell));
    return (
      1 +
      Number(areSites) +
      Number(rest.every((cell) => cell === '' || isValue(cell))) -
      Number(haveSpaces) / 4
    );
  };
  // Commas and spaces together would cut decimal commas, so they serve only where each comma stands beside a space.
  const allowed = lines.some((line) => /\S,\S/.test(line)) ? SEPARATORS.slice(0, -1) : SEPARATORS;
  const scores = allowed.map((separator) => lines.reduce((sum, line) => sum + scoreOf(line, separator), 0));
  return allowed[scores.indexOf(Math.max(...scores))];
}
