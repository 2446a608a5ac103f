import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { magnonJson } from '../../apps/cli/test/magnon.js';
import { startCluster, until } from './cluster.js';

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.stop());

const jobText = (sweeps) =>
  `command = "sample"\nlattice = "square"\nsize = 4\nbeta = 4\nchains = 6\nsweeps = ${sweeps}\n`;

test('an array with requeued shards gives the result of a local run', async () => {
  const { env, run } = cluster;
  const folder = join(cluster.folder, `it's "a" $HOME \`id\` 100%j #1`);
  mkdirSync(folder);
  const [job, data, local] = ['my job.toml', 'my job.data', 'local.toml'].map((name) => join(folder, name));
  // However fast the machine, the shards are still at work when they are interrupted.
  writeFileSync(job, jobText(1e12));
  const flags =
    '--shards 2 --threads 1 --partition debug --time 1h --checkpoint-interval 1s --sbatch=--comment=qmc';
  const { jobs } = await magnonJson(['submit', job, ...flags.split(' ')], { env });
  const shards = [1, 2].map((index) => `${jobs.array}_${index}`);
  const show = (id) => run('scontrol', 'show', 'job', id);
  expect(show(shards[0])).toMatch(/TimeLimit=01:00:00.*Partition=debug.*Comment=qmc/s);
  const checkpoints = () =>
    (existsSync(join(data, 'tasks')) ? readdirSync(join(data, 'tasks'), { recursive: true }) : []).join();
  await until('checkpoints', () => ['.0-3.', '.3-6.'].every((range) => checkpoints().includes(range)));

  // One is requeued from outside. The other gets the warning of its time limit, and requeues itself.
  run('scontrol', 'requeue', shards[0]);
  run('scancel', '--batch', '--signal=USR2', shards[1]);
  await until('the requeues', () => shards.every((id) => /JobState=PENDING.*Restarts=1/s.test(show(id))));
  expect(show(jobs.merge)).toMatch(/JobState=PENDING Reason=Dependency/);
  const logs = [1, 2].map((index) => readFileSync(join(data, 'slurm', `shard-${index}.log`), 'utf8'));
  expect(logs[0]).toMatch(/SIGTERM: writing a checkpoint.*Stopped with a checkpoint/s);
  expect(logs[1]).toMatch(/SIGUSR2: writing a checkpoint.*Stopped with a checkpoint/s);

  const reached = [...checkpoints().matchAll(/(\d+)\.chains/g)].map(([, age]) => Number(age));
  for (const path of [job, local]) writeFileSync(path, jobText(Math.max(...reached) + 20_000));
  const expected = await magnonJson(['run', local]);
  // Slurm holds a requeued job back for two minutes.
  for (const id of shards) run('scontrol', 'update', `JobId=${id}`, 'StartTime=now');
  await until('the merge', () => run('squeue', '-h') === '');

  for (const id of [...shards, jobs.merge]) expect(show(id)).toMatch(/JobState=COMPLETED/);
  const [merged] = JSON.parse(readFileSync(join(data, 'result.json'), 'utf8')).tasks;
  expect(merged.state).toBe('done');
  expect(merged.digest).toBe(expected.tasks[0].digest);
  expect(merged.observables).toEqual(expected.tasks[0].observables);
});
