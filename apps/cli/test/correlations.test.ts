import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { InputError } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { call, enterScratch, ON_CPU } from './call.js';

const RUN = { beta: 1, chains: 2, thermalization: 10, sweeps: 64 };
const correlations = (flags) => call('correlations', [], { ...RUN, ...ON_CPU, ...flags });
const read = (path) => readFileSync(path, 'utf8');
const figuresOf = (folder) =>
  readdirSync(`${folder}/figures`).flatMap((file) => /^(?!binning|drift)(.*)\.svg$/.exec(file)?.[1] ?? []);
const sum = (values) => values.reduce((total, value) => total + value);

test('a lattice with a basis has every pair and momentum, in the JSON, the figures and the export', async () => {
  enterScratch();
  const flags = { lattice: 'honeycomb', size: '3x2', delta: 0.5, k: '1,0,pi', lags: 4, out: 'kept' };
  const { distances, momenta } = await correlations(flags);
  const estimate = { mean: expect.any(Number), error: expect.any(Number) };
  expect([distances.length, momenta.length]).toEqual([24, 12]);
  expect(distances[7]).toMatchObject({ from: 0, to: 1, offset: [1, 0], zz: estimate, xx: estimate });
  // Parseval's theorem, with (S^z)² = (S^x)² = 1/4.
  for (const name of ['structureFactor', 'structureFactorX'])
    expect(sum(momenta.map((entry) => entry[name].mean)) / 12).toBeCloseTo(1 / 4, 6);
  expect(momenta.filter(({ correlator }) => correlator)).toMatchObject([
    {
      k: '1,0,pi',
      susceptibility: estimate,
      correlator: { times: [0, 0.125, 0.25, 0.375, 0.5], means: { length: 5 }, errors: { length: 5 } },
    },
  ]);

  const maps = ['structure-factor', 'structure-factor-x', 'susceptibility'].flatMap((name) =>
    ['staggered', 'uniform'].map((cell) => `${name}-${cell}`),
  );
  expect(figuresOf('kept').sort()).toEqual(['correlator', 'decay', ...maps].sort());
  const { mean, error } = momenta[7].structureFactorX;
  expect(read('kept/figures/structure-factor-x-staggered.csv')).toContain(`,${2 / 3},0,${mean},${error},`);

  await call('export', ['kept']);
  const results = read('kept/export/results.csv');
  expect(results).toContain(`distances.xx,"from=0 to=1 offset=1,0",${distances[7].xx.mean},`);
  expect(results).toContain(`momenta.structureFactorX,"k=1,0,pi",${mean},`);
  const [header, row] = read('kept/export/bins/task1-run1.csv').split('\n', 2);
  expect(header).toContain(',staggered,zz_0_0_0,xx_0_0_0,susceptibility_0_0_0,zz_0_0_1,');
  expect(row.split(',')).toHaveLength(header.split(',').length);
  expect(readdirSync('kept/export/correlators')).toContain('task1-run2-k1.csv');
});

test("a graph in two pieces is measured, and its sites' names stay text", async () => {
  enterScratch();
  writeFileSync('pieces.txt', '<i>a</i> $b_{1}$ 1\nc d -1\n');
  const { labels, distances, momenta } = await correlations({ lattice: 'pieces.txt', out: 'kept' });
  const fromFirst = distances.filter(({ from }) => labels[from] === '<i>a</i>');
  expect(Object.fromEntries(fromFirst.map(({ to, distance }) => [labels[to], distance]))).toEqual({
    '<i>a</i>': 0,
    '$b_{1}$': 1,
    c: null,
    d: null,
  });
  expect(momenta).toMatchObject([{ k: 'afm' }]);
  expect(figuresOf('kept')).toEqual(['decay']);
  await call('report', ['kept']);
  const html = read('kept/report.html');
  expect(html).toContain('<td>&#60;i&#62;a&#60;/i&#62;</td>');
  expect(html).toContain('$b_{1}$');
  expect(html).not.toContain('<i>a</i>');
});

test('a job goes on from its checkpoints to the result of one run', async () => {
  enterScratch();
  const input = { ...RUN, lattice: 'ladder', size: 4, spin: 1, k: 'afm' };
  const runTo = async (sweeps) => {
    const keys = Object.entries({ command: 'correlations', ...input, sweeps });
    writeFileSync('job.toml', keys.map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join(''));
    return (await call('run', ['job.toml'], ON_CPU)).tasks[0];
  };
  const [begun, ended] = [await runTo(32), await runTo(RUN.sweeps)];
  const { distances, momenta } = await correlations(input);
  expect(ended.folder).toBe(begun.folder);
  expect(begun.distances).not.toEqual(distances);
  expect(ended).toMatchObject({ distances, momenta });
});

test.each([
  [{ size: 258 }, 'size', 'different pairs of sites'],
  [{ size: 4, lags: 8 }, 'lags', 'needs a momentum'],
  [{ size: 4, k: 'pi/3,0' }, 'k', 'not on the grid'],
  [{ size: 4, k: '0,0' }, 'k', 'is conserved'],
  [{ size: 3 }, 'size', 'odd cycle'],
])('%j is refused', async (flags, key, cause) => {
  const error = await correlations(flags).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ key, message: expect.stringContaining(cause) });
});
