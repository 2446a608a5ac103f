import { numberIn } from '../correlator/cells.js';
import { isSite, unquoted, type Separator } from './cells.js';
import { FORM, shown, type Report } from './report.js';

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

  constructor(
    private readonly separator: Separator,
    private readonly report: Report,
  ) {}

  /** The place of the site that a cell names. */
  add(cell: string, line: number): number {
    const isPlain = /^\d{1,15}$/.test(cell);
    const seen = this.known.get(isPlain ? Number(cell) : cell);
    if (seen !== undefined && this.names[seen] === cell) return seen;
    if (!isPlain && !isSite(cell, this.separator)) {
      const cause =
        cell === '' ? 'A site is missing.' : `${shown(cell)} is neither a whole number nor a name.`;
      throw this.report.fault(line, `${cause} ${FORM}`);
    }
    const text = isPlain ? cell : unquoted(cell);
    const value = isPlain ? Number(cell) : numberIn(text);
    const number = Number.isSafeInteger(value) ? value : NaN;
    const name = isPlain ? cell : text.normalize().replace(/\s+/g, ' ');
    const key = Number.isNaN(number) ? keyOf(name) : number;
    const site = this.known.get(key);
    if (site === undefined) {
      this.known.set(key, this.names.length);
      this.numbers.push(number);
      this.lines.push(line);
      return this.names.push(name) - 1;
    }
    if (key === number && name !== this.names[site] && !this.isRespelt) {
      this.isRespelt = true;
      const twin = `${shown(this.names[site])} of line ${this.lines[site] + 1}`;
      this.report.doubt(line, `The site ${shown(name)} was taken to be the same as ${twin}.`);
    }
    return site;
  }

  find = (name: string): number | undefined => this.known.get(keyOf(name));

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
      this.report.doubt(
        this.lines[this.known.get(rising[gap]) ?? 0],
        `The numbers of the sites have a gap: ${missing} of them, from ${start + gap} on, are in no bond. They are left ` +
          `out, so the graph has N = ${rising.length} sites. To keep a free spin, give it a bond with J = 0.`,
      );
    }
    return { places, labels: start === 0 && gap < 0 ? undefined : Array.from(rising, String) };
  }
}

/** `(0,1)` is the tuple `(0, 1)`. */
const keyOf = (name: string): string => (/^[([]/.test(name) ? name.replace(/ ?([,()[\]]) ?/g, '$1') : name);
