import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { figureCsv } from '../src/figure/csv.js';
import { prepareFigure } from '../src/figure/prepare.js';
import { figureSvg } from '../src/svg/svg.js';
import { figureOf } from './data.js';

const mapOf = (points, shade = {}) =>
  figureOf([{ kind: 'map', label: 'S', points, unlisted: true }], {
    shade: { name: 'height', label: 'height', ...shade },
  });
const parse = (figure) => new DOMParser().parseFromString(figureSvg(figure), 'image/svg+xml');
const inRow = (values) => values.map((value, x) => ({ x, y: 0, value }));

/** The tiles as drawn, from left to right and then upwards. */
const tilesOf = (figure) =>
  [...parse(figure).querySelectorAll('[aria-label="map"] path')]
    .flatMap((path) =>
      [...path.getAttribute('d').matchAll(/M(.*?),(.*?)H(.*?)V(.*?)H/g)].map((found) => {
        const [left, bottom, right, top] = found.slice(1).map(Number);
        const [red, green, blue] = path.getAttribute('fill').match(/\d+/g).map(Number);
        return { left, bottom, right, top, lightness: 0.3 * red + 0.6 * green + 0.1 * blue };
      }),
    )
    .sort((one, other) => other.bottom - one.bottom || one.left - other.left);

test('tiles meet without a gap, and darken with their values', () => {
  const points = Array.from({ length: 21 }, (_, value) => ({
    x: (value % 7) / 7,
    y: Math.floor(value / 7) / 3,
    value,
  }));
  const tiles = tilesOf(mapOf(points));
  expect(tiles).toHaveLength(21);
  tiles.forEach((tile, at) => {
    if (at > 0) expect(tile.lightness).toBeLessThan(tiles[at - 1].lightness);
    if (at % 7 > 0) expect(tile.left).toBe(tiles[at - 1].right);
    if (at >= 7) expect(tile.bottom).toBe(tiles[at - 7].top);
  });
});

test('on a logarithmic scale, whatever is below its start has the lightest shade', () => {
  const shadesOf = (values, shade) => tilesOf(mapOf(inRow(values), shade)).map(({ lightness }) => lightness);
  const shades = shadesOf([-1e-9, 0, 1, 10, 100], { logarithmic: true, from: 1 });
  expect(shades).toEqual(shadesOf([0, 0, 0, 1, 2], { from: 0 }));
  expect(new Set(shades).size).toBe(3);
});

test('a map of one value is drawn, and the name of its scale stays text', () => {
  const figure = mapOf(inRow([2, 2]), { label: '<b>$x$</b>' });
  expect(figureSvg(figure)).not.toMatch(/NaN|undefined|<b>/);
  expect([...parse(figure).querySelectorAll('text')].map((text) => text.textContent)).toContain('<b>$x$</b>');
  expect(tilesOf(figure)).toHaveLength(2);
});

test('the CSV has the value of each tile, and none that is missing', () => {
  const [figure] = prepareFigure(mapOf([{ x: 1, y: 2, value: 1 / 3, error: 0.1 }, ...inRow([NaN])]));
  expect(figureCsv(figure)).toBe(`series,kind,time,value,height,error,systematic\nS,map,1,2,${1 / 3},0.1,\n`);
});
