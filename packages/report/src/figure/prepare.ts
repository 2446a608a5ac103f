import type { Axis, Figure, Point, Series } from '@magnon/definition';

/** More symbols than this cannot be told apart. */
const MOST_GROUPS = 8;

/** Drops what cannot be drawn, and splits a figure that has too many groups. One without data gives nothing. */
export function prepareFigure(figure: Figure): Figure[] {
  const series = figure.series
    .map((one) => ({ ...one, points: one.points.filter((point) => isDrawable(figure, one, point)) }))
    .filter(({ points }) => points.length > 0);
  const groups = [...new Set(series.flatMap(({ group }) => group ?? []))];
  const sheets = Math.max(1, Math.ceil(groups.length / MOST_GROUPS));
  const perSheet = Math.ceil(groups.length / sheets);
  const onSheet = (sheet: number) =>
    series.flatMap((one) => {
      if (one.group === undefined) return one;
      const group = groups.indexOf(one.group) - sheet * perSheet;
      return group >= 0 && group < perSheet ? { ...one, group } : [];
    });
  return Array.from({ length: sheets }, (_, sheet) => ({
    ...figure,
    ...(sheets > 1 && {
      name: `${figure.name}-${sheet + 1}`,
      title: `${figure.title} (${sheet + 1} of ${sheets})`,
    }),
    series: onSheet(sheet),
  })).filter((sheet) => sheet.series.some(({ kind }) => kind !== 'level' && kind !== 'position'));
}

const fits = ({ logarithmic }: Axis, value: number): boolean =>
  Number.isFinite(value) && !(logarithmic && value <= 0);

const isDrawable = ({ x, y }: Figure, { kind }: Series, point: Point): boolean =>
  (kind === 'level' || fits(x, point.x)) &&
  (kind === 'position' || fits(y, point.y)) &&
  Number.isFinite((point.value ?? 0) + (point.error ?? 0) + (point.systematic ?? 0));
