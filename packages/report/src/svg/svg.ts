import type { Figure, Label, Series } from '@magnon/definition';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { scaleBetween, scaleOf, withoutCrowding, type Scale } from './axis.js';
import { labelOffset, layOutLegend, ROW_HEIGHT, swatchOf } from './legend.js';
import { drawShadeBar, mapOf, SHADE_BAR_HEIGHT, tilesOf } from './map.js';
import { marksOf, reach } from './marks.js';
import { element, FONT_SIZE, shorten, SVG_NAMESPACE, textWidth, typeset } from './text.js';

/** One column of a journal, 86 mm, which makes the lettering 8 pt. */
const WIDTH = { units: 360, millimetres: 86 };
const FRAME_HEIGHT = 210;
const MARGINS = { top: 6, right: 14, bottom: 40, besideTicks: 8, label: 22 };
const TICK = { length: 4, gap: 5, widest: 180 };
/** From the bottom up: data cover fits, which cover bands. */
const LAYERS: readonly Series['kind'][] = [
  'bars',
  'level',
  'position',
  'fit',
  'unfitted',
  'joined',
  'data',
  'limit',
];

/** A figure from `prepareFigure` as an `<svg>` of paths and text, with no styles, scripts or links. */
export function figureSvg(figure: Figure): string {
  const document = parseHTML('<html></html>').document;
  const map = mapOf(figure);
  const [across, y] = (['x', 'y'] as const).map((direction) =>
    map
      ? scaleBetween(figure[direction], map[direction].edges)
      : scaleOf(
          figure[direction],
          figure.series.flatMap((series) => reach(series, direction)),
        ),
  );
  const marginLeft =
    MARGINS.besideTicks +
    (y.label === '' ? 0 : MARGINS.label) +
    Math.ceil(Math.max(0, ...y.ticks.map(({ label }) => textWidth(shorten(label, TICK.widest)))));
  const frameWidth = WIDTH.units - marginLeft - MARGINS.right;
  const x = withoutCrowding(across, frameWidth, MARGINS.right);
  const legend = layOutLegend(figure.series, frameWidth);
  const legendHeight = legend.length > 0 ? legend[legend.length - 1].middle + ROW_HEIGHT / 2 + 4 : 0;
  const marginTop = MARGINS.top + legendHeight + (map ? SHADE_BAR_HEIGHT : 0);
  const frameHeight = Math.max(map ? frameWidth : FRAME_HEIGHT, y.ticks.length * ROW_HEIGHT);
  const height = marginTop + frameHeight + MARGINS.bottom;
  const layered = figure.series.toSorted((a, b) => LAYERS.indexOf(a.kind) - LAYERS.indexOf(b.kind));
  const svg = Plot.plot({
    document,
    width: WIDTH.units,
    height,
    marginLeft,
    marginTop,
    marginRight: MARGINS.right,
    marginBottom: MARGINS.bottom,
    x: { type: x.type, domain: x.domain, axis: null },
    y: { type: y.type, domain: y.domain, axis: null },
    marks: [
      map && tilesOf(map),
      layered.map((series) => marksOf(series, y.domain[0])),
      Plot.frame({ strokeWidth: 0.8 }),
      axisMarks(Plot.axisX, x, ['bottom', 'top']),
      axisMarks(Plot.axisY, y, ['left', 'right']),
      legend.map((entry) => swatchOf(entry, legendHeight)),
    ],
  });
  const write = (label: Label, transform: string, anchor = 'middle') =>
    typeset(svg.appendChild(element(document, 'text', { transform, 'text-anchor': anchor })), label);
  write(shorten(x.label, frameWidth), `translate(${marginLeft + frameWidth / 2},${height - 7})`);
  write(
    shorten(y.label, frameHeight + MARGINS.bottom),
    `translate(${FONT_SIZE + 2},${marginTop + frameHeight / 2}) rotate(-90)`,
  );
  if (map) drawShadeBar(svg, map, { left: marginLeft, top: MARGINS.top, width: frameWidth });
  for (const entry of legend) {
    const place = [marginLeft + labelOffset(entry), marginTop - legendHeight + entry.middle + FONT_SIZE / 3];
    write(entry.label, `translate(${place.map((value) => value.toFixed(1)).join()})`, 'start');
  }
  for (const [direction, { ticks }] of Object.entries({ x, y })) {
    svg
      .querySelectorAll(`[aria-label="${direction}-axis tick label"] text`)
      .forEach((text, index) => typeset(text, shorten(ticks[index].label, TICK.widest)));
  }
  return standalone(svg, figure, height);
}

/** Ticks point inwards from both sides, and the first side has their labels. */
function axisMarks(
  axis: typeof Plot.axisX,
  { ticks }: Scale,
  sides: readonly Plot.AxisOptions['anchor'][],
): Plot.Markish {
  const places = ticks.map(({ at }) => at);
  return sides.map((anchor, index) =>
    axis(places, {
      anchor,
      label: null,
      tickSize: -TICK.length,
      tickPadding: TICK.length + TICK.gap,
      strokeWidth: 0.8,
      text: String,
      fill: index === 0 ? 'black' : 'none',
    }),
  );
}

/** Plot draws for a web page. A file needs a size on paper, and nothing that rests on CSS. */
function standalone(svg: Element, { title, caption }: Figure, height: number): string {
  const document = svg.ownerDocument;
  svg.querySelector('style')?.remove();
  svg.removeAttribute('class');
  for (const group of svg.querySelectorAll('g')) if (!group.firstChild) group.remove();
  const attributes = {
    xmlns: SVG_NAMESPACE,
    role: 'img',
    width: `${WIDTH.millimetres}mm`,
    height: `${((height * WIDTH.millimetres) / WIDTH.units).toFixed(2)}mm`,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': String(FONT_SIZE),
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.prepend(
    element(document, 'title', {}, title),
    element(document, 'desc', {}, caption),
    element(document, 'rect', { width: WIDTH.units, height, fill: 'white' }),
  );
  // Only tags are rewritten: a "<" in text is already escaped.
  return svg.outerHTML.replace(/<[^>]*>/g, (tag) =>
    tag.replaceAll('currentColor', 'black').replace(/(\.\d{2})\d+/g, '$1'),
  );
}
