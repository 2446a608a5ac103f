import { isRunOn } from '../table/cells.js';
import { shown, type TextTable } from '../table/table.js';
import { SAVE_AS_UNICODE, UNKNOWN_LETTER } from '../text/decode.js';
import { numberIn, SPREADSHEET_ERROR } from '../text/number.js';
import { FORM } from './columns.js';

/** Whether a cell of the line `text` can name a site, and is not what is left of a line that was cut at the wrong places. */
export function isSite(cell: string, text: string): boolean {
  const number = numberIn(cell);
  if (!Number.isNaN(number)) return Number.isInteger(number) && !/,.*[1-9]/.test(cell);
  if (cell.startsWith('{') || !/[\p{L}\p{N}]/u.test(cell) || SPREADSHEET_ERROR.test(cell)) return false;
  const isQuoted = [...'"\'“„‘'].some((quote) =>
    text.includes(quote + cell.replaceAll(quote, quote + quote)),
  );
  if (isQuoted || /^[^\s,;|]*[([].*[)\]]$/.test(cell)) return true;
  return !/["“”]/.test(cell) && !isRunOn(cell.replace(/[,;|]/g, ' '));
}

/** The sites of an edge list, in the order in which they first occur. */
export class Sites {
  /** As each is first written. */
  readonly names: string[] = [];
  /** NaN for a site that is named. */
  readonly numbers: number[] = [];
  /** Where each first occurs. */
  readonly lines: number[] = [];
  private readonly known = new Map<number | string, number>();
  private isRespelt = false;

  constructor(private readonly table: TextTable) {}

  /** The place of the site that a cell names. */
  add(cell: string, line: number): number {
    const { table, known, names } = this;
    const value = numberIn(cell);
    const number = Number.isSafeInteger(value) ? value : NaN;
    const seen = known.get(Number.isNaN(number) ? cell : number);
    if (seen !== undefined && names[seen] === cell) return seen;
    if (cell.includes(UNKNOWN_LETTER)) throw table.error(SAVE_AS_UNICODE, line);
    if (!isSite(cell, table.lines[line - 1])) {
      const cause = cell ? `${shown(cell)} is neither a whole number nor a name.` : 'A site is missing.';
      throw table.error(`${cause} ${FORM} A header such as "J i j" gives another order.`, line);
    }
    const name = Number.isNaN(number) ? cell.normalize().replace(/\s+/g, ' ') : cell;
    const key = Number.isNaN(number) ? keyOf(name) : number;
    const site = known.get(key);
    if (site === undefined) {
      known.set(key, names.length);
      this.numbers.push(number);
      this.lines.push(line);
    } else if (key === number && !this.isRespelt) {
      this.isRespelt = true;
      table.doubt(`The site ${shown(name)} was taken to be the same as ${this.cited(site)}.`, line);
    }
    return site ?? names.push(name) - 1;
  }

  find = (name: string): number | undefined => this.known.get(keyOf(name));

  cited = (site: number): string => `${shown(this.names[site])} of line ${this.lines[site]}`;

  /** Numbered sites go in the order of their numbers, and others stay as they are. `labels` is what messages call them. */
  arrange(): { places: Uint32Array; labels?: string[] } {
    const { numbers, names } = this;
    const places = new Uint32Array(names.length).map((_, site) => site);
    if (numbers.some(Number.isNaN)) return { places, labels: names };
    const rising = Float64Array.from(numbers).sort();
    rising.forEach((number, place) => (places[this.known.get(number) ?? 0] = place));
    const start = rising[0] === 0 ? 0 : Math.min(1, rising[0]);
    const gap = rising.findIndex((number, place) => number !== start + place);
    if (gap >= 0) {
      const missing = rising[rising.length - 1] + 1 - start - rising.length;
      this.table.doubt(
        `The numbers of the sites have a gap: ${missing} of them, from ${start + gap} on, are in no bond. They are left ` +
          `out, so the graph has N = ${rising.length} sites. To keep a free spin, give it a bond with J = 0.`,
        this.lines[this.known.get(rising[gap]) ?? 0],
      );
    }
    return { places, labels: start === 0 && gap < 0 ? undefined : Array.from(rising, String) };
  }
}

/** `(0,1)` is the tuple `(0, 1)`. */
const keyOf = (name: string): string => (/^[([]/.test(name) ? name.replace(/ ?([,()[\]]) ?/g, '$1') : name);
