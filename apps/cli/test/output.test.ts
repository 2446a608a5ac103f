import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { readBins, readResult } from '@magnon/campaign';
import { measurements } from '@magnon/measurements';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { saveBins, saveOutput } from '../src/output.js';
import { printDescribed } from '../src/print.js';
import { explain } from '../src/system-errors.js';
import { call, enterScratch, ON_CPU } from './call.js';

const SAMPLE = { lattice: 'chain', size: 4, beta: 2, chains: 2, sweeps: 200, ...ON_CPU };
const sample = (more) => call('sample', [], { ...SAMPLE, out: 'kept', ...more });

const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );
const subfolders = () => readdirSync('kept').filter((name) => name.startsWith('previous'));
const writeJob = (path, keys) =>
  writeFileSync(path, `command = "sample"\nlattice = "chain"\nsize = 4\n${keys}\n`);

async function fitInto(out) {
  await call('gap', [], { lattice: 'chain', size: 4, sweeps: 500, out: 'gap', ...ON_CPU });
  const [{ table }] = (await call('export', ['gap'])).correlators;
  return call('fit', [join('gap', 'export', table)], { out });
}

describe('--out onto another run', () => {
  test.each([
    ['sample', () => sample({ beta: 3 }), true],
    ['exact', () => call('exact', [], { size: '4x2', out: 'kept' }), false],
    [
      'run',
      () => (writeJob('job.toml', 'beta = 2\nsweeps = 300'), call('run', ['job.toml'], { out: 'kept' })),
      true,
    ],
    ['fit', () => fitInto('kept'), false],
    ['merge', () => sample({ out: 'other' }).then(() => call('merge', ['other'], { out: 'kept' })), true],
  ])('by %s moves that one aside, whole', async (command, run, hasBins) => {
    enterScratch();
    await sample();
    await call('export', ['kept']);
    const before = contentsOf('kept');
    writeFileSync(join('kept', 'figures', 'mine.svg'), '');
    expect((await run()).stderr).toContain(`now in ${join('kept', 'previous-1')}`);
    expect(contentsOf(join('kept', 'previous-1'))).toEqual(before);
    expect(readResult('kept').command).toBe(command);
    const names = ['figures', 'previous-1', 'report.html', 'result.json'];
    expect(readdirSync('kept').sort()).toEqual(hasBins ? ['bins.magnon', ...names] : names);
    expect(readdirSync(join('kept', 'figures'))).toContain('mine.svg');
  });

  test('keeps every earlier one, and moves nothing for a run that is refused', async () => {
    enterScratch();
    for (const beta of [1, 2, 3]) await sample({ beta });
    await expect(sample({ size: 512, beta: 1e7 })).rejects.toThrow(/memory/);
    const folders = [...subfolders().map((name) => join('kept', name)), 'kept'];
    expect(folders.map((folder) => readBins(folder)[0].parameters.beta)).toEqual([1, 2, 3]);
  });

  test('does not mix two runs that end at the same time', async () => {
    enterScratch();
    await sample({ out: 'slow' });
    const bins = readBins('slow');
    await saveBins('kept', bins);
    await sample({ beta: 3 });
    await saveOutput('kept', readResult('slow'), measurements, bins);
    const betas = (folder) =>
      [readResult(folder), readBins(folder)[0]].map(({ parameters }) => parameters.beta);
    expect([betas('kept'), betas(join('kept', 'previous-2'))]).toEqual([
      [2, 2],
      [3, 3],
    ]);
  });

  test('is not what a job does to its own folder, nor a folder that is merged into itself', async () => {
    enterScratch();
    for (const keys of ['beta = 2\nsweeps = 100', 'beta = [2, 3]\nsweeps = 200', 'beta = 3\nsweeps = 200']) {
      writeJob('job.toml', keys);
      await call('run', ['job.toml'], { out: 'kept', ...ON_CPU });
      await call('merge', ['job.toml'], { out: 'kept' });
    }
    await call('merge', ['kept'], { out: 'kept' });
    expect(subfolders()).toEqual([]);
  });

  test('is what a job does that has begun anew, with fewer sweeps', async () => {
    enterScratch();
    for (const sweeps of [200, 100]) {
      writeJob('job.toml', `beta = 2\nsweeps = ${sweeps}`);
      await call('run', ['job.toml'], { out: 'kept', ...ON_CPU });
      rmSync('job.data', { recursive: true });
    }
    expect(readBins(join('kept', 'previous-1'))[0].records[0].sweeps).toBe(200);
  });
});

describe('a custom lattice', () => {
  const bonds = [
    { from: 0, to: 1, offset: [0], coupling: 'g' },
    { from: 1, to: 0, offset: [1], coupling: 1.5 },
  ];
  const cell = { name: 'cell', vectors: [[2]], sites: [[0], [1]], bonds };
  const custom = { lattice: 'cell.toml', g: 1.5 };
  function enterWithCell() {
    enterScratch();
    const lines =
      'bonds = [{ from = 0, to = 1, coupling = "g" }, { from = 1, to = 0, offset = [1], coupling = 1.5 }]';
    writeFileSync('cell.toml', `vectors = [[2]]\nsites = [[0], [1]]\n${lines}\n`);
  }

  test('is held by the result of every command, and a built-in one is not', async () => {
    enterWithCell();
    writeFileSync(
      'job.toml',
      'command = "sample"\nlattice = "cell.toml"\ng = 2\nsize = 4\nbeta = 1\nsweeps = 50',
    );
    const thermo = { lattice: 'cell.toml', g: '1.0,2.0', size: 4, temperatures: 1, sweeps: 100, ...ON_CPU };
    expect((await call('thermo', [], thermo)).cell).toEqual(cell);
    expect((await call('exact', [], { ...custom, size: 2 })).cell).toEqual(cell);
    expect((await call('run', ['job.toml'], ON_CPU)).tasks[0].cell).toEqual(cell);
    expect(await sample()).not.toHaveProperty('cell');
  });

  test('lets the run be repeated from its result alone', async () => {
    enterWithCell();
    const { parameters, digest } = await sample(custom);
    rmSync('cell.toml');
    const again = await call('sample', [], {
      ...parameters,
      lattice: join('kept', 'result.json'),
      threads: 1,
    });
    expect(again).toMatchObject({ digest, cell });
  });

  test('is merged from anywhere, whatever has become of its file', async () => {
    enterWithCell();
    const { observables, cell: held } = await sample(custom);
    expect(held).toEqual(cell);
    writeFileSync('cell.toml', 'no longer a lattice');
    expect((await call('merge', ['kept'], { out: 'again' })).tasks).toMatchObject([{ observables, cell }]);
    mkdirSync('elsewhere');
    process.chdir('elsewhere');
    expect((await call('merge', [join('..', 'again')])).tasks).toMatchObject([{ observables, cell }]);
  });
});

test.skipIf(process.platform === 'win32')('a full quota is named, though Node gives only its number', () => {
  const error = Object.assign(new Error('Unknown system error'), {
    errno: -constants.errno.EDQUOT,
    syscall: 'write',
  });
  expect(explain(error)).toBe('Cannot write a file: the disk quota is used up.');
});

test('a result whose description fails is printed as JSON, and the command fails', () => {
  const document = {
    format: 'magnon-result',
    version: 1,
    command: 'sample',
    parameters: {},
    warnings: [],
    odd: 1,
  };
  const [out, err] = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  onTestFinished(() => {
    vi.restoreAllMocks();
    process.exitCode = undefined;
  });
  printDescribed(document, measurements, {});
  expect(JSON.parse(out.mock.calls[0][0])).toEqual(document);
  expect(err.mock.calls[0][0]).toContain('observables is missing');
  expect(process.exitCode).toBe(1);
});
