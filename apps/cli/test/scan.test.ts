import { readFileSync, writeFileSync } from 'node:fs';
import { describeDocument, jobDocument, measure } from '@magnon/definition';
import { exact, measurements } from '@magnon/measurements';
import { diskFiles } from '@magnon/readers/node';
import { renderReport } from '@magnon/report';
import { renderText } from '@magnon/report/text';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { call, enterScratch, ON_CPU } from './call.js';

const rowsOf = (text) => Papa.parse(text.trim(), { header: true, dynamicTyping: true }).data;
const textOf = (document, options) => renderText(describeDocument(document, measurements), options);
const figureOf = (report, name) => rowsOf(report.figures.find((figure) => figure.name === name).csv);
const countIn = (text, part) => text.split(part).length - 1;

async function run(...keys) {
  writeFileSync('job.toml', keys.join('\n'));
  return call('run', ['job.toml'], ON_CPU);
}

async function exported(document) {
  writeFileSync('result.json', JSON.stringify(document));
  await call('export', ['result.json']);
  return rowsOf(readFileSync('export/results.csv', 'utf8'));
}

test('a scan of two couplings has the exact energies in its table, its figure and results.csv', async () => {
  enterScratch();
  const lattice = 'ladders.toml';
  writeFileSync(
    lattice,
    readFileSync(new URL('../../../examples/lattices/coupled-ladders.toml', import.meta.url)),
  );
  const scan = ['set.Jrung = [1, 2]', 'set.Jinter = 0.3:1.5:0.6', 'size = 2', 'beta = 2', 'chains = 1'];
  const document = await run(
    'command = "sample"',
    `lattice = "${lattice}"`,
    ...scan,
    'sweeps = 5000',
    'out = "out"',
  );
  const rows = (await exported(document)).filter(({ quantity }) => quantity === 'observables.energy');
  expect(rows.map((row) => `${row['set.Jrung']} ${row['set.Jinter']}`).join()).toBe(
    '1 0.3,1 0.9,1 1.5,2 0.3,2 0.9,2 1.5',
  );
  for (const { 'set.Jrung': Jrung, 'set.Jinter': Jinter, mean, error, ...row } of rows) {
    const input = { lattice, set: { Jrung, Jinter }, size: 2, beta: 2 };
    const { energy } = (await measure(exact, input, { files: diskFiles() })).observables;
    expect(Math.abs(mean - energy.mean)).toBeLessThan(Math.min(4 * error, 0.04));
    expect(row).toMatchObject({ size: '2x2', Lx: 2, Ly: 2, temperature: 0.5 });
  }
  expect(figureOf(renderReport(document), 'scan-energy')).toMatchObject(
    rows.map((row) => ({
      series: `Jrung = ${row['set.Jrung']}`,
      'set.Jinter': row['set.Jinter'],
      energy: row.mean,
    })),
  );
  const text = textOf(document);
  expect(text).toMatch(/^Task +Jrung +Jinter +E\/N .*\n1 +1 +0.3 +-0\.\d+\(\d+\) /);
  expect(text).not.toContain('⟨W_x^2⟩');
  expect(text).toContain('o Jrung = 1   x Jrung = 2');
  expect(textOf(document, { details: true })).toContain('== Task 6: Jrung = 2, Jinter = 1.5 ==\nObservable');
  // The bins alone give the same.
  expect(textOf(await call('merge', ['out']))).toBe(text);
});

test("a scan names what its tasks share, and gives couplings their file's names and defaults", async () => {
  enterScratch();
  const cell = 'vectors = [[1]]\nsites = [[0]]\nparameters = { J_one = 1, J3 = 0.25 }\n';
  const bonds =
    'bonds = [{ from = 0, to = 0, offset = [1], coupling = "J_one" }, { from = 0, to = 0, offset = [3], coupling = "J3" }]';
  writeFileSync('chain.toml', cell + bonds);
  const model = ['lattice = "chain.toml"', 'size = 8', 'beta = 2', 'set = [["jone=2"], ["j3=0.5"]]'];
  const document = await run('command = "sample"', ...model, 'sweeps = 100', 'chains = 1');
  const rows = (await exported(document)).filter(({ quantity }) => quantity === 'observables.energy');
  expect(rows.map((row) => [row['set.J_one'], row['set.J3']])).toEqual([
    [2, 0.25],
    [1, 0.5],
  ]);
  expect(textOf(document)).toMatch(
    /^Task +J_one +J3 .*\n1 +2 +0.25 [^]*All tasks have .*lattice = chain.toml.*beta = 2/,
  );
});

test('thermo is scanned as χ(T), and exports each coupling once under a number', async () => {
  enterScratch();
  const keys = [
    'command = "thermo"',
    'lattice = "ladder"',
    'size = 4',
    'temperatures = 0.5:1.5:0.5',
    'sweeps = 200',
  ];
  const document = await run(...keys, 'chains = 1', 'g = [[0.2, 0.4], [1]]');
  const [{ couplings }, { temperatures }] = document.tasks;
  const points = [...couplings, { g: 1, temperatures }].flatMap(({ g, temperatures }) =>
    temperatures.map(({ temperature, susceptibility: { mean } }) => ({ g, temperature, mean })),
  );
  const rows = (await exported(document)).filter(({ quantity }) =>
    quantity.endsWith('temperatures.susceptibility'),
  );
  expect(points).toHaveLength(9);
  expect(rows).toMatchObject(points);
  expect(rows[4].at).toBe('g=0.4 temperature=1');
  const drawn = figureOf(renderReport(document), 'scan-susceptibility');
  expect(drawn.map(({ susceptibility }) => susceptibility).sort()).toEqual(
    points.map(({ mean }) => mean).sort(),
  );
});

test('results.csv has momenta in radians', async () => {
  enterScratch();
  const k = ['pi,0,pi', 'pi+1,pi,0', '1,0,0'];
  const rows = await exported(await measure(exact, { lattice: 'bilayer', size: '4x2', k, spin: 0.5 }));
  const gaps = rows.filter(({ quantity }) => quantity === 'gaps.gap');
  expect(gaps.map(({ kx, ky, staggered }) => [kx / Math.PI, ky / Math.PI, staggered])).toEqual([
    [1, 0, 1],
    [1.5, 1, 0],
    [0.5, 0, 0],
  ]);
});

/** The document of a job of `sample` with made-up results. */
function madeUp(keys, tasks) {
  const states = tasks.map(({ parameters, energy, doubts = [], warnings = [] }) => ({
    task: { command: 'sample', parameters, doubts },
    ...{ state: 'done', progress: 1, running: false, records: [], warnings },
    result: { observables: { energy: { mean: energy, error: 0.001 } }, diagnostics: {} },
  }));
  return jobDocument('run', { path: 'job.toml', scanned: keys, warnings: [] }, states);
}

test('a scan of 200 lattices has one table, one figure, and each warning once with its count', () => {
  const document = madeUp(
    ['lattice'],
    Array.from({ length: 200 }, (_, at) => {
      const lattice = `${'abcd'[at % 4]}${at}.txt`;
      const warnings = [
        'Run longer.',
        ...(at < 5 || at === 9 ? [`It drifts by ${at}.5σ.`] : []),
        ...(at === 7 ? ['It is odd.'] : []),
      ];
      return { parameters: { lattice }, energy: -at / 200, doubts: [`${lattice} has a gap.`], warnings };
    }),
  );
  expect(document.warnings).toEqual([
    'All 200 tasks, such as lattice = a0.txt: a0.txt has a gap.',
    'All 200 tasks: Run longer.',
    '6 tasks (1–5, 10), such as lattice = a0.txt: It drifts by 0.5σ.',
    'lattice = d7.txt: It is odd.',
  ]);
  expect(document.tasks[9].warnings).toEqual(['b9.txt has a gap.', 'Run longer.', 'It drifts by 9.5σ.']);
  expect(textOf(document).split('\n').length).toBeLessThan(220);
  const report = renderReport(document);
  expect(figureOf(report, 'scan-energy').at(-1)).toMatchObject({ lattice: 200, energy: -0.995 });
  expect(['<table>', '<figure ', 'Run longer'].map((part) => countIn(report.html, part))).toEqual([1, 1, 1]);
  expect(report.html.length).toBeLessThan(300_000);
  expect(countIn(renderReport(document, { maxFigures: 1 }).html, '<details')).toBe(200);
});

test('the terminal draws each point in its place, against the temperature if that is scanned', () => {
  const tasks = [0.1, 0.3, 0.9].map((T, at) => ({ parameters: { beta: 1 / T }, energy: [-1, -0.25, 0][at] }));
  const [table, figure] = textOf(madeUp(['temperature'], tasks)).split('\n\n');
  expect(table).toMatch(/^Task +temperature +E\/N\n1 +0.1 .*\n2 +0.3 .*\n3 +0.9 /);
  const lines = figure.split('\n');
  const grid = lines.flatMap((line) => line.split('│').slice(1)).reverse();
  const marks = grid.flatMap((row, at) => (row.includes('o') ? [[row.indexOf('o'), at]] : []));
  expect(marks).toEqual([
    [0, 0],
    [9, 6],
    [36, 8],
  ]);
  expect(lines.slice(-2).join().replace(/ +/g, ' ')).toBe(' 0.1 0.9, T');
});

test('a large grid of two values is one map, and values that move together are one curve', () => {
  const tenths = Array.from({ length: 10 }, (_, at) => at / 10);
  const at = (J2, J3) => ({ parameters: { set: { J2, J3 } }, energy: J2 - 2 * J3 });
  const grid = renderReport(
    madeUp(
      ['set.J2', 'set.J3'],
      tenths.flatMap((J2) => tenths.map((J3) => at(J2, J3))),
    ),
  );
  expect(grid.figures).toHaveLength(1);
  expect(figureOf(grid, 'scan-energy')[12]).toMatchObject({
    kind: 'map',
    'set.J2': 0.1,
    'set.J3': 0.2,
    energy: 0.1 - 0.4,
  });
  const path = renderReport(
    madeUp(
      ['set'],
      tenths.map((J2) => at(J2, 1 - J2)),
    ),
  );
  expect(figureOf(path, 'scan-energy')).toMatchObject(tenths.map((J2) => ({ series: 'QMC', 'set.J2': J2 })));
});

test('what is said beside a number stands under the table', async () => {
  enterScratch();
  const document = await run('command = "velocity"', 'size = [4, 6]', 'sweeps = 200', 'chains = 1');
  expect(textOf(document)).toContain('Both tasks: c (not extrapolated).');
});
