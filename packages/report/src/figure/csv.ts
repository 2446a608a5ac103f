import { plainText, printable, type Axis, type Figure, type Label, type Series } from '@magnon/definition';
import Papa from 'papaparse';

/** A spreadsheet runs a text that starts like this as a formula, unless an apostrophe comes first. */
const FORMULA = /^\s*[=+\-@]/;

const cellOf = (text: Label = ''): string => printable(plainText(text));

const isGuide = ({ kind, unlisted, group }: Series): boolean =>
  (kind === 'level' || kind === 'position') && Boolean(unlisted) && group === undefined;

/** An axis with named ticks gets a last column for the names. */
const tickColumn = ({ ticks }: Axis, value: number): string[] =>
  ticks ? [cellOf(ticks.find(({ at }) => at === value)?.label)] : [];

/** Every number that a figure shows, one point to a row and at full precision. */
export function figureCsv({ x, y, shade, series }: Figure): string {
  const data = series
    .filter((one) => !isGuide(one))
    .flatMap(({ kind, label, points }) =>
      points.map((point) => [
        cellOf(label),
        kind === 'joined' ? 'data' : kind,
        kind === 'level' ? undefined : point.x,
        kind === 'position' ? undefined : point.y,
        ...(shade ? [point.value] : []),
        point.error,
        point.systematic,
        ...tickColumn(x, point.x),
        ...tickColumn(y, point.y),
      ]),
    );
  const named = [x, y].flatMap(({ name, ticks }) => (ticks ? `${name}Label` : []));
  const fields = [
    'series',
    'kind',
    x.name,
    y.name,
    ...(shade ? [shade.name] : []),
    'error',
    'systematic',
    ...named,
  ].map(cellOf);
  return `${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA, newline: '\n' })}\n`;
}
