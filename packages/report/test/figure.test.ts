import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { guide, level, position } from '../../definition/src/description/figure.js';
import { label, plainText } from '../../definition/src/description/label.js';
import { figureCsv } from '../src/figure/csv.js';
import { prepareFigure } from '../src/figure/prepare.js';
import { figureOf } from './data.js';

const rowsOf = (figure) => Papa.parse(figureCsv(figure).trimEnd()).data;

test('a label typesets its formulas, but nothing that is interpolated', () => {
  expect(label`$β_{int}$ of ${'$a_{b}$'}`).toEqual([
    { text: 'β', italic: true },
    { text: 'int', italic: false, script: 'sub' },
    { text: ' of ' },
    { text: '$a_{b}$' },
  ]);
  expect(plainText(label`$L^{2}$ = ${0.1 + 0.2}`)).toBe('L^2 = 0.3');
});

test('the CSV has every point at full precision, and no guides', () => {
  const figure = figureOf([
    { kind: 'joined', label: 'a, "b"', points: [{ x: 1 / 3, y: -2e-9, error: 0.1, systematic: 0.2 }] },
    level('mean', { mean: 4, error: 1 }),
    position('root', { mean: 5, error: 2 }),
    guide(0),
  ]);
  expect(rowsOf(figure)).toEqual([
    ['series', 'kind', 'time', 'value', 'error', 'systematic'],
    ['a, "b"', 'data', '0.3333333333333333', '-2e-9', '0.1', '0.2'],
    ['mean', 'level', '', '4', '1', ''],
    ['root', 'position', '5', '', '2', ''],
  ]);
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '=1\n+1'])('%j is no formula in a spreadsheet', (text) => {
  const figure = figureOf([{ kind: 'data', label: text, points: [{ x: -1, y: 1 }] }], {
    x: { name: text, label: '', ticks: [{ at: -1, label: text }] },
  });
  const [header, row] = rowsOf(figure);
  expect([header[2], row[0], row[6]]).toEqual(Array(3).fill(`'${text}`));
  expect(row[2]).toBe('-1');
});

test('points that cannot be drawn are dropped, and so is a figure of nothing but guides', () => {
  const points = [1, NaN, 0, -1, Infinity].map((y) => ({ x: 1, y }));
  const y = { name: 'value', label: '', logarithmic: true };
  const [prepared] = prepareFigure(figureOf([{ kind: 'data', label: '', points }], { y }));
  expect(prepared.series[0].points).toEqual([{ x: 1, y: 1 }]);
  expect(prepareFigure(figureOf([{ kind: 'data', label: '', points: [] }, guide(0)]))).toEqual([]);
});

test('more groups than symbols are spread over several figures', () => {
  const series = Array.from({ length: 11 }, (_, group) => ({
    kind: 'data',
    label: `${group}`,
    points: [{ x: 0, y: group }],
    group,
  }));
  const sheets = prepareFigure(figureOf([...series, guide(0)]));
  expect(sheets.map(({ name }) => name)).toEqual(['test-1', 'test-2']);
  expect(sheets.map((sheet) => sheet.series.map((one) => one.label).join())).toEqual([
    '0,1,2,3,4,5,guide',
    '6,7,8,9,10,guide',
  ]);
  expect(sheets[1].series.map(({ group }) => group)).toEqual([0, 1, 2, 3, 4, undefined]);
});
