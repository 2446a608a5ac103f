import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadJob } from '@magnon/campaign';
import { taskOf } from '@magnon/definition';
import { memoryFiles } from '@magnon/readers';
import { afterAll, describe, expect, test } from 'vitest';
import { definitionOf, definitions } from '../src/catalogue.js';
import { examplesOf } from '../src/form/groups.js';
import { inputOf } from '../src/parameters.js';
import { hashOf, placeOf } from '../src/state/address.js';
import { checkInput } from '../src/worker/check.js';
import { identifyFile } from '../src/worker/identify.js';

const scratch = mkdtempSync(join(tmpdir(), 'magnon-form-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const plaquette = readFileSync(new URL('../../../examples/lattices/plaquette.toml', import.meta.url), 'utf8');
const check = (name, texts, files) =>
  checkInput(definitionOf(name), inputOf(definitionOf(name), texts), files);

const examples = definitions.flatMap((definition) =>
  examplesOf(definition).map(({ line, texts }) => ({ name: definition.name, definition, line, texts })),
);

describe.each(examples)('the example $name $line', ({ name, definition, texts }) => {
  test('is valid, and comes back from its address', async () => {
    expect((await check(name, texts)).fault).toBeUndefined();
    expect(placeOf(await hashOf(definition, texts, []))).toEqual({
      definition,
      texts,
      files: [],
      unknown: [],
    });
  });

  test.runIf(definition.kind === 'simulation')('has a job file with that one task', async () => {
    const path = join(scratch, 'job.toml');
    writeFileSync(path, (await check(name, { ...texts, engine: 'cpu' })).job);
    const { tasks, options } = loadJob(path);
    expect(tasks.map(({ parameters }) => parameters)).toEqual([
      taskOf(definition, inputOf(definition, texts)).parameters,
    ]);
    expect(options.engine).toBe('cpu');
  });
});

test('a field that does not go with the others is left out, and a fault names its field', async () => {
  expect((await check('velocity', { projection: '3' })).command).not.toContain('--projection');
  expect((await check('velocity', { projection: '3', method: 'gap' })).command).toContain('--projection 3');
  expect((await check('velocity', { g: '2' })).fault.key).toBe('g');
  expect((await check('velocity', { threads: '0' })).fault.key).toBe('threads');
});

test("a file's name stays one word of the command and one text of the job", async () => {
  const name = `it's "$(x)".toml`;
  const { command, job } = await check('velocity', { lattice: name }, memoryFiles({ [name]: plaquette }));
  expect(command).toContain(String.raw`--lattice 'it'\''s "$(x)".toml'`);
  writeFileSync(join(scratch, 'job.toml'), job);
  if (process.platform === 'win32') return;
  writeFileSync(join(scratch, name), plaquette);
  expect(loadJob(join(scratch, 'job.toml')).tasks[0].parameters.lattice).toBe(name);
});

test('an address holds a small file, and lists what it cannot use', async () => {
  const files = [new File([plaquette], 'a&b.toml'), new File(['#'.repeat(5000)], 'large.toml')];
  const through = async (lattice) =>
    placeOf(await hashOf(definitionOf('velocity'), { lattice }, files)).files;
  expect(
    await Promise.all((await through('a&b.toml')).map(async (file) => [file.name, await file.text()])),
  ).toEqual([['a&b.toml', plaquette]]);
  expect(await through('large.toml')).toEqual([]);
  expect(placeOf('#sample?size=4&colour=red').unknown).toEqual(['colour']);
  expect(placeOf('#nothing?size=4').unknown).toEqual(['nothing']);
});

test.each([
  [{ size: '4', beta: '1' }, 16, 24, 16],
  [{ size: '4', boundary: 'open' }, 16, 24, 0],
  [{ lattice: 'ladder', size: '6', boundary: 'periodic' }, 12, 16, 4],
])('the drawing of %j has its sites and bonds', async (texts, sites, inside, leaving) => {
  const { sketch } = await check('sample', texts);
  const count = (leaves) => sketch.bonds.filter((bond) => bond.leaves === leaves).length;
  expect([sketch.sites.length, count(false), count(true)]).toEqual([sites, inside, leaving]);
  const signAt = (place) => sketch.sites.find(({ at }) => `${at}` === `${place}`).sign;
  for (const { from, to, leaves } of sketch.bonds) if (!leaves) expect(signAt(from) * signAt(to)).toBe(-1);
});

test('a bond is an arc if it would hide another, and no two arcs coincide', async () => {
  const bonds = [1, 2, 2, 3].map((step) => `{ from = 0, to = 0, offset = [${step}] }`);
  const files = memoryFiles({ 'far.toml': `vectors = [[1]]\nbonds = [${bonds}]` });
  const { sketch } = await check('exact', { lattice: 'far.toml', size: '4', boundary: 'open' }, files);
  const heights = sketch.bonds.filter(({ from }) => from[0] === 0).map(({ via }) => via?.[1]);
  expect([heights[0], new Set(heights).size]).toEqual([undefined, 4]);
  for (const lattice of ['square', 'honeycomb', 'bilayer', 'cubic'])
    expect((await check('velocity', { lattice })).sketch.bonds.filter(({ via }) => via)).toEqual([]);
});

test('a graph needs no size, and is drawn if it is small', async () => {
  const path = Array.from({ length: 99 }, (_, site) => `${site} ${site + 1}`).join('\n');
  const files = memoryFiles({ 'small.txt': '<b> c 2\nc d -1\n', 'large.txt': path });
  const small = await check('exact', { lattice: 'small.txt', spin: '3/2', delta: '-0.5' }, files);
  expect(small.command).toBe('magnon exact --lattice small.txt --spin 1.5 --delta -0.5');
  expect(small.sketch).toMatchObject({
    caption: expect.stringMatching(/^small, a graph of 3 spins and 2 bonds, S = 3\/2, Δ = .0\.5$/),
    sites: [
      { name: '<b>', sign: 1, spin: 1.5 },
      { name: 'c', sign: -1 },
      { name: 'd', sign: -1 },
    ],
    bonds: [{ coupling: 2 }, { coupling: -1 }],
  });
  const large = await check('sample', { lattice: 'large.txt', beta: '1' }, files);
  expect(large.sketch).toEqual({ caption: 'large, a graph of 100 spins and 99 bonds', sites: [], bonds: [] });
  expect((await check('sample', { lattice: 'large.txt', beta: '1', size: '4' }, files)).fault.key).toBe(
    'size',
  );
});

test('a file is known by what it holds', async () => {
  const result = readFileSync(
    new URL('../../../packages/report/test/fixtures/fit.json', import.meta.url),
    'utf8',
  );
  const kindOf = async (name, content) => (await identifyFile(new File([content], name))).kind;
  expect(await kindOf('saved.txt', Buffer.from(`\ufeff${result}`, 'utf16le'))).toBe('result');
  expect(await kindOf('cell.txt', plaquette)).toBe('lattice');
  expect(await kindOf('damaged.toml', 'vectors = [[')).toBe('lattice');
  expect(await kindOf('bonds.csv', 'i,j\n0,1\n1,2\n')).toBe('lattice');
  expect(await kindOf('twice.txt', 'a b 1\nb a 1\n')).toBe('lattice');
  expect(await kindOf('table.txt', '0 0.25 0.01\n1 0.12 0.01\n')).toBe('file');
  expect(await kindOf('square', '0 1 2\n1 0.5 0.25\n1.1 0.6 0.24\n')).toBe('file');
  expect(await kindOf('notes.txt', 'Nothing to read.')).toBe('doubt');
  await expect(kindOf('scan.toml', 'command = "sample"\nbeta = [1, 2]')).rejects.toThrow(
    'scan.toml is a job file',
  );
  await expect(kindOf('other.json', '{"a": 1}')).rejects.toThrow(
    'other.json: This is not a result of magnon',
  );
});
