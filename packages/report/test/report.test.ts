import { repeatOf } from '@magnon/definition';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { DocumentError, renderReport } from '../src/index.js';
import { stored } from './data.js';

const pageOf = (document, options) => parseHTML(renderReport(document, options).html).document;

test('the page opens with the result, the warnings and the command', () => {
  const document = {
    ...stored('winding'),
    velocity: { mean: 1.6585, error: 0.0004 },
    warnings: ['Too <b>short</b>.'],
  };
  document.parameters = { method: 'winding', lattice: 'square', sizes: [4, 6], sweeps: 100 };
  const opening = [...pageOf(document).body.children].slice(0, 6).map((node) => node.textContent.trim());
  expect(opening).toEqual([
    'Velocity from winding numbers: square',
    'c = 1.6585(4)',
    'Warnings',
    'Too <b>short</b>.',
    'Repeat this run',
    'magnon velocity --method winding --lattice square --sizes 4,6 --sweeps 100',
  ]);
});

test.each([
  ['gap', { k: ['pi,pi', 'afm+1'], g: undefined }, 'magnon gap --k pi,pi --k afm+1'],
  ['sample', { lattice: "it's $(a) b.toml" }, String.raw`magnon sample --lattice 'it'\''s $(a) b.toml'`],
  ['fit', { file: '-g.csv', maxPoles: 3 }, 'magnon fit ./-g.csv --max-poles 3'],
  ['merge', { job: 'scan.toml' }, 'magnon run scan.toml'],
  ['merge', { job: 'results' }, 'magnon merge results'],
])('%s with %j is repeated by a shell', (command, parameters, line) => {
  expect(repeatOf(command, parameters, ['file', 'job']).command).toBe(line);
});

test('a full report keeps the results before the diagnostics, and says what it left out', () => {
  const all = renderReport(stored('winding')).figures.length;
  const { figures, omitted, html } = renderReport(stored('winding'), { maxFigures: 2 });
  expect(figures.map(({ name }) => name)).toEqual(['velocity', 'winding-difference']);
  expect(omitted).toBe(all - 2);
  expect(html).toContain(`the report is full: ${all - 2}.`);
});

test('a number that JSON could not hold costs only its point', () => {
  const document = stored('winding');
  document.sizes[0].velocity.mean = null;
  const [{ svg, csv }] = renderReport(document, { maxFigures: 1 }).figures;
  expect(svg + csv).not.toContain('NaN');
  expect(csv.match(/,data,/g)).toHaveLength(document.sizes.length - 1);
});

describe('a document that cannot be drawn is refused by name', () => {
  const damaged = (change) => {
    const document = stored('winding');
    change(document);
    return document;
  };
  const task = { ...damaged((one) => delete one.velocity.error), state: 'done', progress: 1 };
  test.each([
    [null, 'This is not a result of magnon'],
    [damaged((one) => (one.version = 2)), 'has version 2, but this magnon reads version 1; update magnon'],
    [damaged((one) => (one.command = 'devices')), 'There is no report for "devices", only for sample,'],
    [damaged((one) => (one.parameters.method = 'constructor')), 'The method "constructor" is not one of'],
    [damaged((one) => delete one.sizes[1].betaStar), 'The field sizes[1].betaStar is missing.'],
    [damaged((one) => (one.velocity.mean = '1')), 'The field velocity.mean is not of type number.'],
    [damaged((one) => (one.sizes = [])), 'The field sizes is empty.'],
    [
      damaged((one) => Object.assign(one, { command: 'run', tasks: [task] })),
      'tasks[0].velocity.error is missing',
    ],
  ])('case %#', (document, message) => {
    expect(() => renderReport(document)).toThrow(DocumentError);
    expect(() => renderReport(document)).toThrow(message);
  });
});

test('a number that is null in the JSON is shown as missing', () => {
  const observables = { energy: { mean: null, error: null }, susceptibility: { mean: 0.144, error: null } };
  const page = pageOf({ ...stored('fit'), command: 'sample', observables, diagnostics: {} });
  const cells = [...page.querySelectorAll('td')].map((cell) => cell.textContent);
  expect(cells).toEqual(['energy', 'missing', 'susceptibility', '0.144 (error missing)']);
});

test('a document that is nested too deeply is refused', () => {
  const parameters = { notes: JSON.parse('['.repeat(12_000) + ']'.repeat(12_000)) };
  expect(() => renderReport({ ...stored('fit'), parameters })).toThrow(/nested more than 64 levels/);
});

test('a run that was stopped before any result shows its warnings', () => {
  const stopped = {
    format: 'magnon-result',
    version: 1,
    command: 'sample',
    parameters: {},
    warnings: ['Cut.'],
  };
  expect(pageOf({ ...stopped, partial: true }).querySelector('.warnings').textContent).toContain('Cut.');
  expect(() => renderReport(stopped)).toThrow('observables is missing');
});

test.each(['all', 'dispersion', 'fit', 'gap', 'gapped', 'moments', 'reproduce', 'thermo', 'winding'])(
  'the report of %s shows no NaN where errors are null',
  (name) => {
    const text = JSON.stringify(stored(name), (key, value) => (key === 'error' ? null : value));
    expect(renderReport(JSON.parse(text)).html.match(/.{0,60}NaN/)?.[0]).toBeUndefined();
  },
);
