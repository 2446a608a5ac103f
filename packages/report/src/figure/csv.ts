import { plainText, printable, type Axis, type Figure, type Label, type Series } from '@magnon/definition';
import { csvOf } from '@magnon/readers/csv';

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
  const coordinates = [x, y, ...(shade ? [shade] : [])].map(({ name }) => name);
  return csvOf(['series', 'kind', ...coordinates, 'error', 'systematic', ...named].map(cellOf), data);
}
