import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { call, enterFolder } from './call.js';
import { magnon, magnonJson } from './magnon.js';

const cwd = mkdtempSync(join(tmpdir(), 'magnon-report-'));
const read = (path) => readFileSync(join(cwd, path), 'utf8');
const write = (path, text) => writeFileSync(join(cwd, path), text);
let sampled;

beforeAll(async () => {
  sampled = await magnonJson(
    'sample --lattice chain --size 8 --beta 2 --sweeps 2000 --threads 1 --out first',
    { cwd },
  );
});
beforeEach(() => enterFolder(cwd));
afterAll(() => rmSync(cwd, { recursive: true }));

test.skipIf(process.platform === 'win32')('the command on the page of --out repeats the run', async () => {
  const [, line] = /<pre>magnon (.*)<\/pre>/.exec(read('first/report.html'));
  const words = execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' });
  const { digest, observables } = await magnonJson(words.trim().split('\n'), { cwd });
  expect({ digest, observables }).toEqual({ digest: sampled.digest, observables: sampled.observables });
});

test('a --json document gives the files that --out wrote', async () => {
  write('chain.json', JSON.stringify(sampled));
  const { stdout } = await magnon('report chain.json', { cwd });
  expect(stdout).toBe(`${join('chain.report', 'report.html')}\n`);
  for (const file of ['report.html', 'figures/binning-energy.svg', 'figures/drift-energy.csv'])
    expect(read(`chain.report/${file}`)).toBe(read(`first/${file}`));
});

test('a new report replaces the figures of the last, and leaves other files', async () => {
  await call('report', ['first'], { out: 'again' });
  write('again/figures/mine.svg', '<svg/>');
  const { stderr } = await call('report', ['first'], { out: 'again', maxFigures: 1 });
  expect(stderr).toMatch(/leaves out \d+ of its figures/);
  expect(readdirSync(join(cwd, 'again/figures'))).toEqual([
    'binning-energy.csv',
    'binning-energy.svg',
    'mine.svg',
  ]);
});

test.each(['report', 'export'])(
  '%s moves another run out of the folder that it writes into',
  async (command) => {
    const other = JSON.stringify({ ...sampled, digest: 'another' });
    mkdirSync(join(cwd, command));
    write(`${command}/result.json`, other);
    await call(command, ['first'], { out: command });
    expect(read(`${command}/previous-1/result.json`)).toBe(other);
    expect(existsSync(join(cwd, command, 'result.json'))).toBe(false);
  },
);

test('a job is drawn against the parameter that it scans, even before it has run', async () => {
  write(
    'scan.toml',
    'command = "sample"\nlattice = "chain"\nsize = 8\nbeta = [2, 1]\nsweeps = 500\nthreads = 1\n',
  );
  await call('report', ['scan.toml']);
  expect(read('scan.report/report.html')).toContain(', 0%</td>');
  const { tasks } = await call('run', ['scan.toml']);
  await call('report', ['scan.data']);
  const rows = tasks.map(
    ({ parameters, observables: { energy } }) =>
      `QMC,data,${parameters.beta},${energy.mean},${energy.error},`,
  );
  expect(read('scan.report/figures/scan-energy.csv').split('\n').slice(1, -1)).toEqual(rows.reverse());
  expect(read('scan.report/report.html')).toContain('<pre>magnon run scan.toml</pre>');
});

test.each([
  ['absent.json', undefined, 'absent.json: There is no such file or folder.'],
  ['cut.json', '{"format": "magnon-res', 'cut.json: This is not valid JSON'],
  ['bare.json', '{"format": "magnon-result", "version": 1}', 'bare.json: The field command is missing.'],
])('%s is refused, and nothing is written', async (file, text, message) => {
  if (text) write(file, text);
  const { status, stderr } = await magnon(`report ${file} --out refused`, { cwd });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(existsSync(join(cwd, 'refused'))).toBe(false);
});
