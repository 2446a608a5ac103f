/** With a decimal point or comma, and an exponent as C, Fortran (`D-03`, or `-103` alone) or Mathematica write it. */
const NUMBER = /^([+-]?(?:\d+\.?\d*|\d*[.,]\d+))(?:(?:[edq]|\*\^)([+-]?\d+)|(?<=[.,]\d+)([+-]\d{3}))?$/i;
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/;
export const SPREADSHEET_ERROR = /#(?:N\/A|DIV\/0!|VALUE!|NUM!|REF!|NAME\?)/;
/** What programs print in place of a number. */
const FAILED = new RegExp(`^(?:[+-]?(?:nan|inf|infinity)|n/?a|\\*+|${SPREADSHEET_ERROR.source})$`, 'i');

/** NaN unless the text is a number. */
export function numberIn(cell: string): number {
  if (PLAIN_NUMBER.test(cell)) return Number(cell);
  const match = NUMBER.exec(cell);
  return match ? Number(`${match[1].replace(',', '.')}e${match[2] ?? match[3] ?? 0}`) : NaN;
}

/** Whether a cell is meant as a number, even if it is NaN. */
export const isNumeric = (cell: number | string): boolean =>
  typeof cell === 'number' || NUMBER.test(cell) || FAILED.test(cell);

/** NaN unless the value is a number, or a fraction such as `3/2`. */
export function fractionIn(value: unknown): number {
  if (typeof value !== 'string') return typeof value === 'number' ? value : NaN;
  const [numerator, denominator = 1, ...rest] = value.split('/').map((part) => numberIn(part.trim()));
  return rest.length === 0 ? numerator / denominator : NaN;
}
