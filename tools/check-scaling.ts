// Times large jobs and data files against a tenth of each, and the share of a run that goes into checkpoints.
// Build first, and use an idle machine. Usage: npm run check:scaling
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runJob } from '@magnon/campaign';
import { defineModel } from '@magnon/lattice';
import { thermalMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { seededRandom } from '@magnon/statistics';
import { start } from './jobs/magnon.js';

const LIMITS = { ratio: 13, saving: 0.02 };
const folder = mkdtempSync(join(tmpdir(), 'magnon-scaling-'));

async function timed(...words: string[]): Promise<number> {
  const began = performance.now();
  await start(...words).output;
  return (performance.now() - began) / 1000;
}

function write(name: string, lines: readonly string[]): string {
  writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  return join(folder, name);
}

function jobOf(tasks: number): string {
  const betas = Array.from({ length: tasks }, (_, index) => 1 + index / tasks);
  const keys = ['command = "sample"', 'lattice = "chain"', 'size = 8', 'chains = 2', 'sweeps = 200'];
  return write(`${tasks}.toml`, [...keys, 'thermalization = 50', `beta = [${betas}]`]);
}

function tableOf(rows: number): string {
  const random = seededRandom(1);
  const times = Array.from({ length: 20 }, (_, index) => index / 4);
  const row = () =>
    times.map((time) => (Math.exp(-time) + Math.exp(-3 * time) + 0.05 * random.normal()).toPrecision(8));
  return write(`${rows}.csv`, [times.join(), ...Array.from({ length: rows }, () => row().join())]);
}

function report(line: string, passes: boolean): void {
  console.log(`${line}${passes ? '' : '  FAILS'}`);
  if (!passes) process.exitCode = 1;
}

async function checkSaving(): Promise<void> {
  const [seconds, checkpointSeconds, chains] = [20, 5, 8];
  const model = defineModel({ lattice: 'square', size: 32 });
  const method = thermalMethod({ kind: 'thermal', model, beta: 20, measure: 'all' });
  const settings = { budget: { seconds }, chains, thermalization: 100 };
  const job = {
    directory: join(folder, 'long.data'),
    tasks: [{ command: 'sample', parameters: {}, method, settings }],
  };
  const engine = createCpuEngine();
  const began = performance.now();
  const { savingSeconds } = await runJob(job, { engine, checkpointSeconds }).finally(() => engine.dispose());
  const share = (1000 * savingSeconds) / (performance.now() - began);
  const what = `checkpoints of ${chains} chains at L = 32, β = 20, every ${checkpointSeconds} s`;
  report(`${what}: ${(100 * share).toFixed(2)}% of the run`, share < LIMITS.saving);
}

try {
  const startUp = await timed('--version');
  console.log(`start-up, which the times below leave out: ${startUp.toFixed(2)} s`);
  const jobs = [100, 1000].map(jobOf);
  const cases = [
    ...['run', 'status', 'merge'].map((command) => ({ command, files: jobs, what: '100 and 1,000 tasks' })),
    { command: 'fit', files: [1e4, 1e5].map(tableOf), what: '10,000 and 100,000 rows' },
  ];
  for (const { command, files, what } of cases) {
    const [small, large] = [
      (await timed(command, files[0])) - startUp,
      (await timed(command, files[1])) - startUp,
    ];
    const times = `${small.toFixed(2)} s and ${large.toFixed(2)} s, ratio ${(large / small).toFixed(1)}`;
    report(`${command}, ${what}: ${times}`, large < LIMITS.ratio * small);
  }
  await checkSaving();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
