import Papa from 'papaparse';
import type { Figure } from './figure.js';
import { plainText, printable } from './label.js';

/** A spreadsheet runs a text that starts like this as a formula, unless an apostrophe comes first. */
const FORMULA = /^\s*[=+\-@]/;

/** Every number that a figure shows, one point to a row and at full precision. */
export function figureCsv({ x, y, series }: Figure): string {
  const data = series
    .filter(({ kind, unlisted, group }) => !(kind === 'level' && unlisted && group === undefined))
    .flatMap(({ kind, label, points }) =>
      points.map((point) => [
        printable(plainText(label)),
        kind === 'joined' ? 'data' : kind,
        kind === 'level' ? undefined : point.x,
        kind === 'position' ? undefined : point.y,
        point.error,
        point.systematic,
      ]),
    );
  const fields = ['series', 'kind', x.name, y.name, 'error', 'systematic'];
  return `${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA, newline: '\n' })}\n`;
}
