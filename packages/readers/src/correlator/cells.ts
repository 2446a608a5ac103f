import Papa from 'papaparse';

/** With a decimal point or comma, and an exponent as C, Fortran (`D-03`, or `-103` alone) or Mathematica write it. */
const NUMBER = /^([+-]?(?:\d+\.?\d*|\d*[.,]\d+))(?:(?:[edq]|\*\^)([+-]?\d+)|(?<=[.,]\d+)([+-]\d{3}))?$/i;
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/;
export const SPREADSHEET_ERROR = /#(?:N\/A|DIV\/0!|VALUE!|NUM!|REF!|NAME\?)/;
/** What programs print in place of a number. */
const FAILED_NUMBER = new RegExp(
  `^(?:[+-]?(?:nan|inf|infinity)|n/?a|\\*+|${SPREADSHEET_ERROR.source})$`,
  'i',
);
const COMMENT = new RegExp(`^\\s*"?(?:[%!]|//|\`{3})|(?!${SPREADSHEET_ERROR.source})(?:^\\s*")?#+`);

/** NaN unless the text is a number. */
export function numberIn(cell: string): number {
  if (PLAIN_NUMBER.test(cell)) return Number(cell);
  const match = NUMBER.exec(cell);
  return match ? Number(`${match[1].replace(',', '.')}e${match[2] ?? match[3] ?? 0}`) : NaN;
}

/** Whether a cell is meant as a number, even if it is NaN. */
export const isNumeric = (cell: string): boolean => NUMBER.test(cell) || FAILED_NUMBER.test(cell);

/** A line before its comment, and the comment without its mark. */
export function splitComment(line: string): { text: string; comment: string } {
  const match = COMMENT.exec(line);
  return match
    ? { text: line.slice(0, match.index), comment: line.slice(match.index + match[0].length) }
    : { text: line, comment: '' };
}

const SEPARATORS = [/\s+/, ',', ';', /\t+/, '|', /[\s,]+/] as const;
type Separator = (typeof SEPARATORS)[number];

function splitAt(text: string, separator: Separator): string[] {
  const isQuoted = text.includes('"');
  const parts =
    isQuoted && typeof separator === 'string'
      ? Papa.parse<string[]>(text.replace(/\s+(?=")/g, ''), { delimiter: separator }).data[0]
      : text.split(separator);
  const cells = parts.map((part) => (isQuoted ? part.trim().replace(/^"|"$/g, '') : part).trim());
  // Spreadsheets pad a table with empty columns.
  const first = cells.findIndex((cell) => cell !== '');
  return first < 0 ? [] : withLastNumber(cells.slice(first, cells.findLastIndex((cell) => cell !== '') + 1));
}

/** A row may end in a separator other than its own, or in one and a remark. Its last number must not pass for text. */
function withLastNumber(cells: string[]): string[] {
  const [, number = '', remark] =
    /^([^\s,;|]+(?:,\d[^\s,;|]*)?)[,;|]+(\p{L}.*)?$/u.exec(cells[cells.length - 1]) ?? [];
  return NUMBER.test(number) ? [...cells.slice(0, -1), number, ...(remark ? [remark] : [])] : cells;
}

/**
 * Gives a function that cuts lines into cells, at whichever separator makes the most numbers of a line. A header may
 * then differ from its rows, as it often does when it is printed by hand.
 */
export function cellSplitter(count: (cell: string) => boolean = isNumeric): (line: string) => string[] {
  let usual: Separator = SEPARATORS[0];
  return (line) => {
    if (/^[\s,;|"]*$/.test(line)) return [];
    // corrfitter's files may hold Python lists.
    const text = line.trim().replace(/(?<=^|\s)\[(.*)\]$/, '$1');
    const guess = splitAt(text, usual);
    const isClean = (cells: string[]) =>
      cells.length > 2 && cells.every((cell, at) => at === 0 || count(cell));
    if (isClean(guess) && count(guess[0])) return guess;
    // Cutting at both commas and spaces would also cut decimal commas, so it is only for a tag before a list.
    const allowed = /^[^\d\s+.,"-][^\s,]*\s+[^\s,]+,\s/.test(text) ? SEPARATORS : SEPARATORS.slice(0, -1);
    if (isClean(guess) && !/[\s,;]/.test(guess[0])) return guess;
    const tried = allowed.map((separator) => ({ separator, cells: splitAt(text, separator) }));
    // Of two cuts that give as many numbers, the better one leaves less else, as `;` does in `0,5;0,25`.
    const score = ({ cells }: { cells: string[] }) =>
      cells.filter(count).length + Number(cells.every(count)) / 2;
    const best = tried.reduce((leader, next) => (score(next) > score(leader) ? next : leader));
    usual = best.separator;
    return best.cells;
  };
}
