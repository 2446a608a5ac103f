// Times large jobs, data files, graphs and averages over disorder against a tenth of each, and the share of a run that
// goes into checkpoints. Build first, and use an idle machine. Usage: npm run check:scaling [-- graphs|realizations]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runJob } from '@magnon/campaign';
import { defineModel, MAX_GRAPH_BONDS } from '@magnon/lattice';
import { thermalMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { seededRandom } from '@magnon/statistics';
import { costOfRun, start } from './jobs/magnon.js';

const LIMITS = { ratio: 13, saving: 0.02, refusal: 1, memory: 1.2 };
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

/** A square lattice with a distinct coupling on each bond. */
function graphOf(bonds: number): string {
  const random = seededRandom(1);
  const side = 2 * Math.round(Math.sqrt(bonds / 8));
  const lines = Array.from({ length: side ** 2 }, (_, site) =>
    [site - (site % side) + ((site + 1) % side), (site + side) % side ** 2].map(
      (other) => `${site} ${other} ${Math.exp(0.2 * random.normal())}`,
    ),
  );
  return write(`${bonds}.txt`, lines.flat());
}

const sampleOf = (graph: string): string[] => [
  ...['sample', '--lattice', graph],
  ...'--beta 0.1 --thermalization 1 --sweeps 2 --chains 1 --json'.split(' '),
];

async function checkRatio(what: string, commands: readonly string[][], startUp: number): Promise<void> {
  const [small, large] = [(await timed(...commands[0])) - startUp, (await timed(...commands[1])) - startUp];
  const times = `${small.toFixed(2)} s and ${large.toFixed(2)} s, ratio ${(large / small).toFixed(1)}`;
  report(`${commands[0][0]}, ${what}: ${times}`, large < LIMITS.ratio * small);
}

async function checkGraphs(startUp: number): Promise<void> {
  await checkRatio('100,000 and 1,000,000 bonds', [1e5, 1e6].map(graphOf).map(sampleOf), startUp);
  const words = sampleOf(graphOf(1.1 * MAX_GRAPH_BONDS));
  const began = performance.now();
  const { child, output } = start(...words);
  await output.catch(() => {});
  const seconds = (performance.now() - began) / 1000 - startUp;
  report(
    `a graph past the limit is refused in ${seconds.toFixed(2)} s`,
    child.exitCode === 2 && seconds < LIMITS.refusal,
  );
}

function report(line: string, passes: boolean): void {
  console.log(`${line}${passes ? '' : '  FAILS'}`);
  if (!passes) process.exitCode = 1;
}

function checkRealizations(): void {
  const words = 'sample --size 8 --beta 8 --coupling-spread 0.5 --thermalization 16 --sweeps 16 --engine cpu';
  const costOf = (realizations: number) =>
    costOfRun(...words.split(' '), '--realizations', `${realizations}`);
  const [small, large] = [costOf(1e4), costOf(1e5)];
  const costs = [small, large].map(
    ({ seconds, megabytes }) => `${seconds.toFixed(1)} s in ${megabytes.toFixed(0)} MB`,
  );
  report(
    `sample, 10,000 and 100,000 realizations: ${costs.join(' and ')}`,
    large.seconds < LIMITS.ratio * small.seconds && large.megabytes < LIMITS.memory * small.megabytes,
  );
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
  const only = process.argv[2];
  if (only !== 'graphs') checkRealizations();
  const startUp = await timed('--version');
  console.log(`start-up, which the times below leave out: ${startUp.toFixed(2)} s`);
  if (only !== 'realizations') await checkGraphs(startUp);
  if (!only) {
    const jobs = [100, 1000].map(jobOf);
    for (const command of ['run', 'status', 'merge'])
      await checkRatio(
        '100 and 1,000 tasks',
        jobs.map((job) => [command, job]),
        startUp,
      );
    await checkRatio(
      '10,000 and 100,000 rows',
      [1e4, 1e5].map((rows) => ['fit', tableOf(rows)]),
      startUp,
    );
    await checkSaving();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
