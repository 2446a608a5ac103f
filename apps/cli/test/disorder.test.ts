import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { scratch } from '../../../packages/campaign/test/support.js';
import { magnon, magnonJson } from './magnon.js';

const rowsOf = (path) => {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(row.map((cell, at) => [header[at], Number(cell)])));
};

test.each(['--vacancies 0.2 --coupling-spread 0.5', '--broken-bonds 0.2 --field-spread 1 --field 0.5'])(
  'with %s, an exported realization agrees with its row, and the rows with the average',
  async (flags) => {
    const cwd = scratch();
    const line = `sample --lattice ladder --size 4 --beta 2 ${flags} --realizations 6 --sweeps 20000 --out run`;
    const { observables } = await magnonJson(line, { cwd });
    await magnonJson('export run --realization 5', { cwd });
    const rows = rowsOf(join(cwd, 'run/export/realizations/task1-run1.csv'));
    expect(rows.map(({ realization }) => realization)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(rows.reduce((sum, { energy }) => sum + energy, 0) / 6).toBeCloseTo(observables.energy.mean, 3);

    const file = 'run/export/realizations/task1-run1-5.toml';
    const [, own] = /run it with (.*)\.$/m.exec(readFileSync(join(cwd, file), 'utf8'));
    const alone = await magnonJson(`sample --lattice ${file} ${own} --chains 2 --sweeps 20000`, { cwd });
    for (const name of ['energy', 'susceptibility', 'windingX2']) {
      const share = name === 'windingX2' ? 1 : rows[5].sites / 8;
      const { mean, error } = alone.observables[name];
      // The row is as noisy as the run, or for the energy up to four times so.
      expect(Math.abs(zScore({ mean: share * mean, error: 4 * error }, rows[5][name]))).toBeLessThan(4);
    }
    expect(readFileSync(join(cwd, 'run/report.html'), 'utf8')).toContain('Distribution over realizations');
    const { status, stderr } = await magnon('export run --realization 6', { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining('no realization 6')]);
  },
);

test('a job extends to more realizations, and shards share them, with the result of one run', async () => {
  const cwd = scratch();
  const keys =
    'command = "sample"\nlattice = "chain"\nsize = 8\nbeta = 2\nvacancies = [0, 0.2]\nsweeps = 20\n';
  const write = (realizations) =>
    writeFileSync(join(cwd, 'job.toml'), `${keys}realizations = ${realizations}\n`);
  write(30);
  await magnonJson('run job.toml', { cwd });
  write(101);
  for (const shard of ['3/3', '1/3']) await magnonJson(`run job.toml --shard ${shard}`, { cwd });
  expect(
    (await magnonJson('merge job.toml', { cwd })).tasks.map(({ realizations }) => realizations),
  ).not.toEqual([101, 101]);
  await magnonJson('run job.toml --shard 2/3', { cwd });
  const { tasks } = await magnonJson('merge job.toml', { cwd });
  const alone = await magnonJson(
    'sample --lattice chain --size 8 --beta 2 --vacancies 0.2 --sweeps 20 --realizations 101',
  );
  expect(tasks[1]).toMatchObject({ realizations: 101, digest: alone.digest, observables: alone.observables });
});

test('a job on a time budget adds realizations when it gets more time, and none otherwise', async () => {
  const cwd = scratch();
  const run = async (time) => {
    const keys = 'command = "sample"\nlattice = "square"\nsize = 4\nbeta = 2\ncoupling-spread = 0.5\n';
    writeFileSync(join(cwd, 'job.toml'), `${keys}time = "${time}"\n`);
    return (await magnonJson('run job.toml', { cwd })).tasks[0].realizations;
  };
  const first = await run('0.5s');
  expect(await run('0.5s')).toBe(first);
  expect(await run('2s')).toBeGreaterThan(first);
});

test('the text says how many realizations there are, and that they are too few', async () => {
  const { stdout, stderr } = await magnon(
    'sample --size 4 --beta 1 --vacancies 0.1 --realizations 12 --sweeps 50',
  );
  expect(stdout).toContain('averages over 12 realizations');
  expect(stdout + stderr).toContain('too few realizations for a reliable error bar (12,');
});

test.each([
  ['sample --size 4 --beta 1 --vacancies 1', /probability, from 0 to below 1/],
  ['sample --size 4 --beta 1 --coupling-spread 1.5', /changes its sign/],
  ['sample --size 4 --beta 1 --realizations 10', /needs disorder/],
  ['sample --size 4 --beta 1 --disorder-seed 3', /--disorder-seed needs disorder/],
  [
    'sample --size 16 --beta 16 --vacancies 0.1 --realizations 1000000 --time 2s',
    /too short for 1000000 realizations/,
  ],
  ['velocity --broken-bonds 0.1', /free moments/],
  ['velocity --method hydrodynamic --field 1 --coupling-spread 0.1', /static part/],
  ['velocity --method gap --coupling-spread 0.1', /no single rate of decay/],
  ['dispersion --size 4 --vacancies 0.1', /no single rate of decay/],
  ['exact --size 2 --vacancies 0.1', /one Hamiltonian/],
])('%s is refused', async (line, message) => {
  const { status, stderr } = await magnon(line);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
