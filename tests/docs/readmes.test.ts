import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { installProgram } from '../program.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a program in an empty folder, with the names of some files there as its arguments. */
async function run(source, files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'magnon-readme-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries({ 'example.mts': source, ...files }))
    writeFileSync(join(cwd, name), text);
  const args = [...installProgram(join(cwd, 'example.mts'), cwd), ...Object.keys(files)];
  return (await promisify(execFile)(process.execPath, args, { cwd })).stdout;
}

const example = (name) => readFileSync(join(root, 'examples', name), 'utf8');

const canRun = (name) => name !== 'sampler-gpu' || process.env.MAGNON_TEST_GPU !== 'none';

test.each(readdirSync(join(root, 'packages')).filter(canRun))(
  'the example in the README of %s prints numbers',
  async (name) => {
    const [, program] = /```ts\n(.*?)```/s.exec(
      readFileSync(join(root, 'packages', name, 'README.md'), 'utf8'),
    );
    const output = await run(program);
    expect(output).toMatch(/\d/);
    expect(output).not.toMatch(/NaN|undefined/);
  },
);

test('examples/statistics.ts finds ⟨x⁴⟩/⟨x²⟩² = 3 for a normal variable', async () => {
  const output = await run(example('statistics.ts'));
  const [, mean, decimals, digits] = /= (\d+\.(\d+))\((\d+)\)/.exec(output);
  expect(Math.abs(mean - 3)).toBeLessThan((4 * digits) / 10 ** decimals.length);
  expect(digits / 10 ** decimals.length).toBeLessThan(0.1);
});

test('examples/job.ts prints the result of each task of a job file', async () => {
  const output = await run(example('job.ts'), { 'sample.toml': example('jobs/sample.toml') });
  expect(output.match(/^\d +[\d. x]+ -0\.\d+\(\d+\)/gm)).toHaveLength(2);
});
