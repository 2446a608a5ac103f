import type { Figure, Label, Point } from '@magnon/definition';
import * as Plot from '@observablehq/plot';
import { extent, group, range } from 'd3-array';
import { scaleOf, shareOf, withoutCrowding, type Scale } from './axis.js';
import { element, FONT_SIZE, shorten, typeset } from './text.js';

/** A figure's tiles, with their grid and their scale of shades. */
export interface TileMap extends Readonly<Record<'x' | 'y', { step: number; edges: [number, number] }>> {
  readonly tiles: readonly Point[];
  readonly shade: Scale;
}

/** Tiles of one shade share a path, which keeps the file of a large map small. */
const SHADES = 64;
/** It darkens steadily, and so also reads in greyscale. */
const SCHEME = 'YlGnBu';
const BAR = { top: 2 * FONT_SIZE + 8, height: 8, tick: 3, overhang: 12 };
export const SHADE_BAR_HEIGHT = BAR.top + BAR.height + 6;

export function mapOf({ series, shade }: Figure): TileMap | undefined {
  const tiles = series.flatMap(({ kind, points }) => (kind === 'map' ? points : []));
  if (!shade || tiles.length === 0) return undefined;
  const [x, y] = (['x', 'y'] as const).map((direction): TileMap['x'] => {
    const centres = new Set(tiles.map((tile) => tile[direction]));
    const [low = 0, high = 0] = extent(centres);
    const step = (high - low) / (centres.size - 1) || 1;
    return { step, edges: [low - step / 2, high + step / 2] };
  });
  const values = tiles.map(({ value = 0 }) => value);
  return { tiles, x, y, shade: scaleOf(shade, values) };
}

function colours(): string[] {
  const scale = Plot.scale({ color: { type: 'linear', scheme: SCHEME, domain: [0, SHADES - 1] } });
  return range(SHADES).map((shade) => scale.apply(shade) as string);
}

/** Unsmoothed edges leave no hairline between two tiles. */
const patch = (document: Document, d: string, fill: string): SVGElement =>
  element(document, 'path', { d, fill, 'shape-rendering': 'crispEdges' });

/** Two neighbours must give their common edge by the same number, since the file rounds each. */
function sidesOf({ step, edges }: TileMap['x'], centre: number): number[] {
  const number = Math.floor((centre - edges[0]) / step);
  return [number, number + 1].map((edge) => edges[0] + edge * step);
}

const box = ([left, right]: number[], [top, bottom]: number[]): string =>
  `M${left},${top}H${right}V${bottom}H${left}z`;

export function tilesOf({ tiles, x, y, shade }: TileMap): Plot.RenderFunction {
  return (_index, scales, _values, _dimensions, { document }) => {
    const [toX, toY] = [scales.x, scales.y] as ((value: number) => number)[];
    const outline = (tile: Point) => box(sidesOf(x, tile.x).map(toX), sidesOf(y, tile.y).map(toY));
    const byShade = group(tiles, ({ value = 0 }) =>
      Math.min(SHADES - 1, Math.floor(SHADES * shareOf(shade, Math.max(value, shade.domain[0])))),
    );
    const [layer, fills] = [element(document, 'g', { 'aria-label': 'map' }), colours()];
    for (const [number, alike] of byShade)
      layer.append(patch(document, alike.map(outline).join(''), fills[number]));
    return layer;
  };
}

/** The key to the shades, which stands above the frame. */
export function drawShadeBar(
  svg: Element,
  { shade }: TileMap,
  { left, top, width }: Readonly<Record<'left' | 'top' | 'width', number>>,
): void {
  const document = svg.ownerDocument;
  const bar = svg.appendChild(element(document, 'g', { transform: `translate(${left},${top})` }));
  const between = (...shades: number[]) =>
    box(
      shades.map((number) => (number * width) / SHADES),
      [BAR.top, BAR.top + BAR.height],
    );
  const write = (label: Label, x: number, y: number) =>
    typeset(bar.appendChild(element(document, 'text', { x, y, 'text-anchor': 'middle' })), label);
  bar.append(...colours().map((fill, number) => patch(document, between(number, number + 1), fill)));
  let outline = between(0, SHADES);
  for (const { at, label } of withoutCrowding(shade, width, BAR.overhang).ticks) {
    const place = width * shareOf(shade, Math.max(at, shade.domain[0]));
    outline += `M${place},${BAR.top}v${-BAR.tick}`;
    write(label, place, BAR.top - 2 * BAR.tick);
  }
  bar.append(element(document, 'path', { d: outline, fill: 'none', stroke: 'black', 'stroke-width': 0.8 }));
  write(shorten(shade.label, width), width / 2, FONT_SIZE - 2);
}
