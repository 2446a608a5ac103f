// The recipe of the manual: examples/extension defines a measurement in one file, outside the packages.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure } from '@magnon/definition';
import { exactThermal } from '@magnon/exact';
import { defineModel } from '@magnon/lattice';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { zScore } from '@magnon/statistics';
import { afterAll, expect, test } from 'vitest';
import { wilson } from '../../examples/extension/wilson.js';
import { installProgram } from '../program.js';

const cwd = mkdtempSync(join(tmpdir(), 'magnon-extension-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const program = installProgram(
  fileURLToPath(new URL('../../examples/extension/magnon.ts', import.meta.url)),
  cwd,
);
const magnon = (line) =>
  spawnSync(process.execPath, [...program, ...line.split(' ')], { cwd, encoding: 'utf8' });

const input = { lattice: 'chain', size: 8, beta: 1, chains: 2, sweeps: 20_000 };
const inLibrary = measure(wilson, input, { engine: createSingleThreadEngine() });

test('a program gets the exact ratios', async () => {
  const exact = exactThermal(defineModel({ lattice: 'chain', size: 8 }), [1, 2]);
  const { points } = await inLibrary;
  expect(points.map(({ beta }) => beta)).toEqual([1, 2]);
  points.forEach(({ beta, ratio }, at) => {
    expect(Math.abs(zScore(ratio, exact[at].susceptibility / exact[at].specificHeat / beta))).toBeLessThan(4);
    expect(ratio.error).toBeLessThan(0.05 * ratio.mean);
  });
});

test('its flags have help, and bad input is refused as such', () => {
  expect(magnon('wilson --help').stdout).toMatch(
    /--steps <n> +how many multiples of β to measure\s+\(default:\s+2\)/,
  );
  expect(magnon('wilson --size 3 --beta 1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('odd cycle'),
  });
});

test("the command prints it, and stores the program's document and a report", async () => {
  const { stdout } = magnon(
    'wilson --lattice chain --size 8 --temperature 1 --chains 2 --sweeps 20000 --engine cpu --threads 1 --out once',
  );
  expect(stdout).toMatch(/^β +W\n1 .*\n2 .*\n\nW = 0\.\d+\(\d+\) {2}\(at β = 2\)/);
  const read = (name) => readFileSync(join(cwd, 'once', name), 'utf8');
  const untimed = (text) => JSON.parse(text, (key, value) => (key === 'seconds' ? undefined : value));
  expect(untimed(read('result.json'))).toEqual(untimed(JSON.stringify(await inLibrary)));
  expect(read('report.html')).toContain('<figure id="wilson">');
});

test('as a job, it goes on from its checkpoints to the bins of one run', async () => {
  const runTo = (sweeps) => {
    const keys = Object.entries({ command: 'wilson', ...input, sweeps, engine: 'cpu', threads: 1 });
    writeFileSync(
      join(cwd, 'job.toml'),
      keys.map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join(''),
    );
    return JSON.parse(magnon('run job.toml --json').stdout).tasks[0];
  };
  const [begun, ended] = [runTo(5000), runTo(input.sweeps)];
  expect(ended.folder).toBe(begun.folder);
  expect(ended.runs.map(({ digest }) => digest)).toEqual((await inLibrary).runs.map(({ digest }) => digest));
});
