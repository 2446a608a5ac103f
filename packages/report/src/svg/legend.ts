import { dashed, totalError, type Label, type Series } from '@magnon/definition';
import * as Plot from '@observablehq/plot';
import { bandStyle, BAR_STYLE, dotStyle, lineStyle } from './style.js';
import { element, shorten, textWidth } from './text.js';

/** An entry, placed relative to the legend's top left corner. */
export interface LegendEntry {
  readonly series: Series;
  readonly label: Label;
  readonly left: number;
  readonly middle: number;
}

export const ROW_HEIGHT = 16;
const SWATCH = 20;
const GAPS = { swatch: 4, entry: 10 };

const hasSymbol = ({ kind }: Series): boolean => ['data', 'joined', 'unfitted', 'limit'].includes(kind);
const swatchWidth = (series: Series): number => (hasSymbol(series) && series.kind !== 'joined' ? 10 : SWATCH);
export const labelOffset = ({ series, left }: LegendEntry): number =>
  left + swatchWidth(series) + GAPS.swatch;

/** Fills rows of the given width. The legend stands above the frame, where it can hide no data. */
export function layOutLegend(all: readonly Series[], width: number): LegendEntry[] {
  let [next, row] = [0, 0];
  return all
    .filter(({ kind, unlisted }) => !unlisted && kind !== 'map')
    .map((series) => {
      const label = shorten(series.label, width - SWATCH - GAPS.swatch);
      const needed = swatchWidth(series) + GAPS.swatch + textWidth(label);
      if (next > 0 && next + needed > width) [next, row] = [0, row + 1];
      const left = next;
      next += needed + GAPS.entry;
      return { series, label, left, middle: (row + 0.5) * ROW_HEIGHT };
    });
}

/** The sample of a series' look, for a legend whose corner lies this far above the frame's. */
export function swatchOf({ series, left, middle }: LegendEntry, height: number): Plot.Markish {
  const { kind, points } = series;
  const [dx, dy] = [left + swatchWidth(series) / 2, middle - height];
  const banded = (kind === 'level' || kind === 'position') && totalError(points[0]) > 0;
  const shape = (path: string, style: object): Plot.RenderFunction => {
    return (_index, _scales, _values, { marginLeft, marginTop }, { document }) =>
      element(document, 'path', {
        d: path,
        transform: `translate(${(marginLeft + dx).toFixed(1)},${marginTop + dy})`,
        ...Object.fromEntries(Object.entries(style).map(([name, value]) => [dashed(name), value])),
      });
  };
  const box = `M${-SWATCH / 2},-4h${SWATCH}v8h${-SWATCH}z`;
  const lined = kind === 'joined' || !(hasSymbol(series) || kind === 'bars');
  return [
    kind === 'bars' ? shape(box, BAR_STYLE) : null,
    banded ? shape(box, bandStyle(series)) : null,
    lined ? shape(`M${-SWATCH / 2},0h${SWATCH}`, lineStyle(series)) : null,
    hasSymbol(series) ? Plot.dot([[]], { frameAnchor: 'top-left', dx, dy, ...dotStyle(series) }) : null,
  ];
}
