import { isNumeric, SPREADSHEET_ERROR } from '../text/number.js';

/** A line that was cut. */
export interface Cells {
  /** Without their quotes. Empty ones at the end are left out. */
  readonly cells: readonly string[];
  /** A space stands for any mixture of spaces and separators. */
  readonly separator: string;
}

const QUOTED = String.raw`"(?:[^"]|"")*"|'[^']*'|[“„][^“”]*[“”]|‘[^’]*’`;
/** Separators and comment marks mean nothing in quotes, in a tuple such as `(0, (1, 2))`, or in networkx's `{…}`. */
const GROUP = String.raw`(?<=^|[\s,;|])(?:(?:${QUOTED})(?=$|[\s,;|#])|\{[^{}]*\})|\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\]`;
/** A mark inside a name, as in `Cu#1`, starts no comment. Nor does a spreadsheet's `#N/A`. */
const MARK = `(?!${SPREADSHEET_ERROR.source})(?:[#%!]|//)`;
const COMMENT = String.raw`(?:(?<=^|[\s,;|"}\])])${MARK}.|(?<=(?:^|[\s,;|])[\d.+-][\d.eEdD+-]*)(?<=[\d.])#|(?<=\s)#$).*`;
const GROUP_OR_COMMENT = new RegExp(`(${GROUP})|${COMMENT}`, 'g');
const IS_QUOTED = new RegExp(`^(?:${QUOTED})$`);
/** A whole line of comment, perhaps as a spreadsheet saves it, or the line by which Excel names its separator. */
const REMARK = new RegExp(`^[\\s,;|]*(?:(?:${MARK})+|"#+(?=\\s|[^"]*"[\\s,;]*$)|sep=(?=.\\s*$))`);
/** Text has no NUL, so that can stand for a group. */
const HOLE = '\0';
const THOUSANDS = /^[+-]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?$/;

/** The text of a line that holds no data, without its mark. */
export function remarkIn(line: string): string | undefined {
  const mark = REMARK.exec(line)?.[0];
  if (mark === undefined) return /^[\s,;|"]*$/.test(line) ? '' : undefined;
  return mark.includes('"') ? line.slice(mark.length).replace('"', '') : line.slice(mark.length);
}

export const unquoted = (cell: string): string =>
  IS_QUOTED.test(cell)
    ? (cell[0] === '"' ? cell.slice(1, -1).replaceAll('""', '"') : cell.slice(1, -1)).trim()
    : cell;

/** The cells of a line before its comment. It is cut `like` another line, if that gives it as many cells. */
export function cut(line: string, like?: Cells): Cells {
  const groups: string[] = [];
  const hide = (_: string, group?: string) => (group && groups.push(group) ? HOLE : '');
  const masked = /["'“„‘([{#%!/]/.test(line) ? line.replace(GROUP_OR_COMMENT, hide) : line;
  let end = masked.length;
  while (end > 0 && ' \t,;|'.includes(masked[end - 1])) end--;
  const text = masked.slice(0, end);
  // A program may print a whole row as a tuple or a list.
  if (text.trim() === HOLE && /^[([]/.test(groups[0])) return cut(groups[0].slice(1, -1), like);
  const own = like && splitAt(text, like.separator);
  const fits =
    own &&
    own.cells.length <= like.cells.length &&
    splitAt(masked, own.separator).cells.length >= like.cells.length;
  const { cells, separator } = fits ? own : split(text, like?.separator === '\t');
  if (groups.length === 0) return { cells, separator };
  let next = 0;
  const whole = cells.map((cell) => unquoted(cell.replaceAll(HOLE, () => groups[next++])));
  return { cells: whole.slice(0, whole.findLastIndex(Boolean) + 1), separator };
}

/** Among spaces, a comma before a digit is a decimal comma. */
function splitAt(text: string, separator: string): Cells {
  const parts = separator === ' ' ? text.trim().split(/(?:[\s;|]|,(?!\d))+/) : text.split(separator);
  return { cells: parts.map((part) => part.trim()), separator };
}

/** Cuts at the first of `;`, `|`, tab and comma that a line has, and at spaces too if a number would else stick to more. */
function split(text: string, isTabbed: boolean): Cells {
  // A number between two commas shows that they are no decimal marks.
  const order = /,(\t|[-+.\d][-+.\deE]*,)/.test(text) ? ',' : isTabbed ? '\t;|,' : ';|\t,';
  const separator = [...order].find((each) => text.includes(each)) ?? ' ';
  // Tabs that align the first two cells set off no empty ones.
  const strict = splitAt(/^\s*[^\t]+\t\t/.test(text) ? text.replace(/(?<=\S)\s*\t/g, '\t') : text, separator);
  const [first, ...rest] = strict.cells;
  if (!strict.cells.some((cell) => /\s/.test(cell))) return strict;
  const loose = splitAt(text, ' ');
  const isWhole = loose.cells.every((cell) => !cell.includes(',') || isNumeric(cell));
  // A broken row must not pass for one with another label.
  if (strict.cells.some((cell) => isRunOn(cell) && !(rest.length > 1 && THOUSANDS.test(cell))))
    return isWhole || isRunOn(first) ? loose : strict;
  // As in `a b<tab>1` and `a<tab>b 1`, but not `run a,1,2`.
  const isMixed = /\s/.test(first) ? rest.every(isNumeric) : separator === '\t' && rest.length === 1;
  return isMixed && isWhole ? loose : strict;
}

/** Whether a cell is several, as `1 2` and `b 0.5` are. `Cu 1` and `τ = 0.5` are names. */
export function isRunOn(cell: string): boolean {
  const words = cell.split(/\s+/);
  const isFraction = (word: string) => isNumeric(word) && /[.,]/.test(word);
  return words.length > 1 && !cell.includes('=') && (words.every(isNumeric) || words.some(isFraction));
}
