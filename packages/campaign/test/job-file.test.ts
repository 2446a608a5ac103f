import { truncateSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { readJobFile, readLatticeFile } from '../src/index.js';
import { fileWith } from './support.js';

const commands = {
  sample: {
    beta: 'scan',
    size: 'scan',
    k: 'list',
    sweeps: 'single',
    temperature: 'scan',
    g: 'scan',
    time: 'single',
    'gpu-memory': 'single',
  },
};
const read = (content) => readJobFile(fileWith(content, 'job.toml'), commands);
const PLAIN = 'command = "sample"\nsize = [4, "4x2"]\nbeta = [0.001, 2]\nk = ["pi", "0"]\n';

test('lists scan, the last key fastest, and a list key takes a list as one value', () => {
  const { tasks, scanned, directory } = read(PLAIN);
  expect(tasks.map(({ size, beta, k }) => `${size} ${beta} ${k}`)).toEqual([
    '4 0.001 pi,0',
    '4 2 pi,0',
    '4x2 0.001 pi,0',
    '4x2 2 pi,0',
  ]);
  expect(scanned).toEqual(['size', 'beta']);
  expect(directory).toMatch(/job\.data$/);
  expect(read('command = "sample"\nk = [["pi"], ["0", "1"]]').tasks).toEqual([
    { k: ['pi'] },
    { k: ['0', '1'] },
  ]);
});

test.each([
  ['a byte-order mark', `\ufeff${PLAIN}`],
  ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(PLAIN, 'utf16le').swap16()],
  ['a code page', Buffer.from(`# Größe\n${PLAIN}`, 'latin1')],
  ['the fence of Markdown', `\`\`\`toml\n${PLAIN}\n\`\`\``],
  ['CRLF', PLAIN.replaceAll('\n', '\r\n')],
  ['other letter cases', PLAIN.replace('command = "sample"', 'Command = "SAMPLE"').replace('beta', 'BETA')],
  ["Fortran's numbers", PLAIN.replace('0.001, 2', '1.0D-03, 2.')],
  ['curly quotes', PLAIN.replace('"sample"', '“sample”')],
])('a job with %s reads the same', (_, content) => {
  expect(read(content).tasks).toEqual(read(PLAIN).tasks);
});

test.each([
  ['command = "sample"\n\nsweps = 5', /line 3: Unknown key "sweps". Did you mean "sweeps"\?/],
  ['comand = "sample"', /line 1: Unknown key "comand". Did you mean "command"\?/],
  ['command = "sampel"', /line 1: A job cannot run "sampel". Did you mean "sample"\?/],
  [Buffer.from('# Größe\ncommand = "größe"', 'latin1'), /line 2: .*Save the file as UTF-8/],
  ['command = "sample"\nT = 0.5', /line 2: Unknown key "T". Did you mean "temperature"\?/],
  ['command = "sample"\nL = 8', /line 2: Unknown key "L". Did you mean "size"\?/],
  ['command = "sample"\nh = 1', /line 2: Unknown key "h". Choose from/],
  ['beta = 2', /A job needs one command/],
  ['command = sample', /line 1: .*Put text in quotes/],
  ['command = "sample"\nbeta = 2,5', /line 2: .*Write a decimal point/],
  ['command = "sample"\nbeta = []', /line 2: The list for "beta" is empty/],
  ['command = "sample"\nbeta = 1\nBeta = 2', /"beta" and "Beta" are the same key/],
  ['command = "sample"\nsweeps = [1, 2]', /line 2: "sweeps" cannot be scanned/],
  ['command = "sample"\nsize = [[4, 2]]', /line 2: .*as in "4x2"/],
  ['command = "sample"\n[beta]\nfrom = 1', /line 2: "beta" must be a number, text or a list/],
  [
    `command = "sample"\nbeta = [${Array(101).fill(1)}]\nsize = [${Array(100).fill(1)}]`,
    /10100 tasks, but the limit is 10000/,
  ],
])('a wrong job is refused with its line and cause: %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test.each(['10:00', '5:00', '90:00', '10:00:00', '48:00:00', '1-12', '2-03:04:05'])(
  'the duration %s needs no quotes, and stays as it is written',
  (time) => {
    expect(read(`command = "sample"\ntime = ${time} # Slurm\nbeta = [1/4, 2]`).tasks).toEqual([
      { time: [time], beta: ['1/4'] },
      { time: [time], beta: ['2'] },
    ]);
  },
);

test('a file past the limit is refused unread', () => {
  const path = fileWith('');
  truncateSync(path, 5e6);
  expect(() => readJobFile(path, commands)).toThrow(/has 5 MB, but the limit is 1 MB/);
});

const LADDER = `vectors = [[1, 0]]
sites = [[0, 0], [0, 1]]
[[bonds]]
from = 0
to = 1
coupling = "g"
[[bonds]]
from = 0
to = 0
offset = [1]
coupling = 5.0D-01
`;

test('a lattice file gives its cell, with g filled in', () => {
  expect(readLatticeFile(fileWith(LADDER.replaceAll('from', 'From'), 'comb.toml'), 3)).toEqual({
    name: 'comb',
    vectors: [[1, 0]],
    sites: [
      [0, 0],
      [0, 1],
    ],
    bonds: [
      { from: 0, to: 1, offset: [0], coupling: 3 },
      { from: 0, to: 0, offset: [1], coupling: 0.5 },
    ],
  });
});

test.each([
  ['offset', 'ofset', /line 10: Unknown key "ofset". Did you mean "offset"\?/],
  ['to = 0', 'to = 2', /line 7: Bond 2/],
  ['5.0D-01', '1\ndelta = inf', /line 7: Bond 2.*Δ that is not a finite/],
  ['5.0D-01', 'nan', /line 7: Bond 2/],
  ['"g"', '1', /no bond has coupling = "g"/],
  ['[[1, 0]]', '[1, 0]', /line 1: Give "vectors" as a list/],
])('a lattice file with %s turned into %s is refused', (right, wrong, message) => {
  expect(() => readLatticeFile(fileWith(LADDER.replace(right, wrong)), 3)).toThrow(message);
});

test.each([
  [
    'from both ends',
    'from = 0, to = 0, offset = [-1]',
    /bonds 2 \(from 0 to 0, offset \[1\]\) and 3 \(.*\[-1\]/,
  ],
  ['twice', 'from = 0, to = 0, offset = [1], coupling = 0.5', /bonds 2 .* and 3 /],
  ['from both ends inside the cell', 'from = 1, to = 0, offset = [0]', /bonds 1 .* and 3 /],
  ['once', 'from = 1, to = 1, offset = [1]', undefined],
  ['once, beside its mirror image', 'from = 1, to = 0, offset = [2]', undefined],
  ['again with no coupling', 'from = 0, to = 1, coupling = 0', undefined],
])('a bond that is listed %s', (_, bond, warning) => {
  const bonds = `{ from = 0, to = 1 }, { from = 0, to = 0, offset = [1] }, { ${bond} }`;
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  readLatticeFile(fileWith(`vectors = [[1, 0]]\nsites = [[0, 0], [0, 1]]\nbonds = [${bonds}]`));
  expect(emit.mock.calls).toEqual(warning ? [[expect.stringMatching(warning)]] : []);
  emit.mockRestore();
});

test("a result gives its cell as a lattice file does, and a job's result the cell of all its tasks", () => {
  const bond = { from: 0, to: 0, offset: [1], coupling: 'g' };
  const cell = { name: 'wire', vectors: [[1]], sites: [[0]], bonds: [bond] };
  const about = { command: 'sample', parameters: {} };
  const task = (cell) => ({ ...about, cell });
  const cellIn = (fields) =>
    readLatticeFile(
      fileWith(JSON.stringify({ format: 'magnon-result', version: 1, ...about, ...fields }), 'r.json'),
      3,
    );
  for (const fields of [{ cell }, { tasks: [task(cell), task(cell)] }])
    expect(cellIn(fields)).toEqual({ ...cell, bonds: [{ ...bond, coupling: 3 }] });
  for (const fields of [{}, { tasks: [task(cell), task({ ...cell, sites: [[1]] })] }])
    expect(() => cellIn(fields)).toThrow('no single lattice cell');
});
