import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { exportData, mergeJob, readBins, readResult, runJob, writeBins } from '../src/index.js';
import { engine, fileWith, jobOf, scratch, taskOf } from './support.js';

const tableIn = (folder, name) =>
  Papa.parse(readFileSync(join(folder, name), 'utf8').trim(), { header: true }).data;

test('results.csv has a row for each estimate, and keeps text from being a formula', () => {
  const folder = scratch();
  const document = {
    command: 'velocity',
    parameters: { lattice: '=SUM(1,2).toml', sizes: [4, 6] },
    velocity: { mean: -1.5, error: 0.25, systematic: 0.5 },
    sizes: [
      {
        size: 4,
        velocity: { mean: 2, error: 1 },
        failed: ['drift'],
        diagnostics: { history: [{ mean: 0, error: 0 }] },
      },
    ],
  };
  expect(exportData(folder, document, []).files).toEqual(['results.csv']);
  const shared = { task: '1', command: 'velocity', lattice: "'=SUM(1,2).toml", sizes: '4 6', progress: '1' };
  expect(tableIn(folder, 'results.csv')).toEqual([
    {
      ...shared,
      quantity: 'velocity',
      at: '',
      mean: '-1.5',
      error: '0.25',
      systematic: '0.5',
      failed: '',
      size: '',
      Lx: '',
    },
    {
      ...shared,
      quantity: 'sizes.velocity',
      at: 'size=4',
      mean: '2',
      error: '1',
      systematic: '',
      failed: 'drift',
      size: '4',
      Lx: '4',
    },
  ]);
});

test('the exported bins give the result again, and replace only an earlier export', async () => {
  const job = jobOf(taskOf(), taskOf({ beta: 1 }));
  await runJob(job, { engine });
  const merged = await mergeJob(job);
  const [folder, document] = [scratch(), { command: 'sample', parameters: {} }];
  exportData(folder, document, merged);
  writeFileSync(join(folder, 'bins', 'notes.csv'), '');
  exportData(folder, document, merged.slice(0, 1));
  expect(readdirSync(join(folder, 'bins'))).toEqual(['notes.csv', 'task1-run1.csv']);
  const [{ file, length, digest }] = tableIn(folder, 'runs.csv');
  const sum = (column) => tableIn(folder, file).reduce((total, row) => total + Number(row[column]), 0);
  // E/N = 1/4 − ⟨n⟩/(βN) on a ring.
  expect(0.25 - sum('order') / sum('samples') / length / 4).toBeCloseTo(
    merged[0].result.observables.energy.mean,
    12,
  );
  expect(digest).toBe(merged[0].result.digest);
});

test('bins keep sums of any size and sign, and the file that they replace', async () => {
  const folder = scratch();
  const tasksWith = (sum) => [
    {
      command: 'gap',
      parameters: { size: '4' },
      notes: [1],
      records: [{ sweeps: 1, bins: [[{ samples: 1, sums: [sum] }]] }],
    },
  ];
  for (const sum of [1n, -(2n ** 100n) - 1n]) await writeBins(folder, tasksWith(sum));
  expect(readBins(folder)).toEqual(tasksWith(-(2n ** 100n) - 1n));
  expect(readBins(join(folder, 'bins.previous.magnon'))).toEqual(tasksWith(1n));
});

test.each([
  ['{"format":', /not valid JSON/],
  ['null', /not a result of magnon/],
  ['{"format":"magnon-result","version":2}', /has version 2/],
])('the result %s is refused', (content, message) => {
  expect(() => readResult(fileWith(content))).toThrow(message);
});

const RESULT = { command: 'sample', parameters: {}, warnings: [] };

test('an entry of a list is labelled by its texts, numbers and lists of numbers, or else by its index', () => {
  const folder = scratch();
  const value = { mean: 1, error: 0.5 };
  const list = [
    { observable: 'binderRatio', sizes: [4, 8], value },
    { from: 0, to: 1, offset: [2, 0], value },
    { method: 'gap', sizes: [], value },
    { sizes: [{ size: 4 }], value },
  ];
  exportData(folder, { ...RESULT, list }, []);
  expect(tableIn(folder, 'results.csv').map(({ at }) => at)).toEqual([
    'observable=binderRatio sizes=4,8',
    'from=0 to=1 offset=2,0',
    'method=gap',
    'index=3',
  ]);
});

test('a value that is null in the JSON is an empty cell, and keeps its row', () => {
  const folder = scratch();
  exportData(folder, { ...RESULT, energy: { mean: null, error: null }, gap: { mean: 2, error: null } }, []);
  expect(tableIn(folder, 'results.csv')).toMatchObject([
    { quantity: 'energy', mean: '', error: '' },
    { quantity: 'gap', mean: '2', error: '' },
  ]);
});

test.each([
  [
    { notes: JSON.parse('['.repeat(12_000) + ']'.repeat(12_000)) },
    /field notes is nested more than 64 levels/,
  ],
  [{ gap: { mean: '0.5', error: 0.1 } }, /field gap needs numbers/],
  [{ gap: { mean: 0.5 } }, /field gap needs numbers/],
  [{ parameters: null }, /field parameters is not of type record/],
  [{ tasks: [null] }, /field tasks\[0\] is not of type object/],
  [{ tasks: 3 }, /field tasks is not of type array/],
  [{ warnings: 'none' }, /field warnings is not of type array/],
])('a result that cannot be tabulated is refused with its cause: %#', (change, message) => {
  const folder = scratch();
  expect(() => exportData(folder, { ...RESULT, ...change }, [])).toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});

test('results.csv names the direction of a velocity, and gives no other side for a size of several shapes', () => {
  const folder = scratch();
  const sizes = [4, 6].map((size) => ({ size, betaStar: { mean: size, error: 1 } }));
  const runs = [[4, 2], [6, 2], [6, 4]].map((size) => ({ kind: 'thermal', size })); // prettier-ignore
  const directions = [{ direction: [0, 1], sizes }];
  exportData(folder, { command: 'velocity', parameters: {}, directions, runs }, []);
  expect(tableIn(folder, 'results.csv')).toMatchObject([
    { at: 'direction=0,1 size=4', nx: '0', ny: '1', Lx: '4', Ly: '2' },
    { at: 'direction=0,1 size=6', Lx: '6', Ly: '' },
  ]);
});
