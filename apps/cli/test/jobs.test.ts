import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jobStatus, loadJob } from '@magnon/campaign';
import { expect, test } from 'vitest';
import { fileWith, scratch } from '../../../packages/campaign/test/support.js';
import { killedJobs, killRepeatedly } from '../../../tools/jobs/kills.js';
import { entry, isPosix, magnon, magnonJson, startMagnon } from './magnon.js';

const KEYS = 'command = "sample"\nlattice = "chain"\nsize = 8\nbeta = 4\nchains = 2\nthermalization = 50\n';
const jobWith = (more, keys = KEYS) => fileWith(`${keys}engine = "cpu"\n${more}\n`, 'job.toml');
const filesOf = (job) => {
  const data = job.replace(/toml$/, 'data');
  return existsSync(data) ? readdirSync(data, { recursive: true }) : [];
};
const hasCheckpoint = (job) => filesOf(job).some((name) => name.endsWith('.chains'));

test('a two-second limit with hourly checkpoints leaves one, and exits with 3', async () => {
  const job = jobWith('sweeps = 1e12');
  const { status, stdout } = await magnon([
    'run',
    job,
    '--time',
    '2s',
    '--checkpoint-interval',
    '1h',
    '--json',
  ]);
  // On a busy machine the time is up during the pilots, which have a checkpoint of their own.
  const ending = JSON.parse(stdout).tasks[0].state === 'planning' ? '.pilots' : '.chains';
  expect([status, filesOf(job).some((name) => name.endsWith(ending))]).toEqual([3, true]);
});

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2', 'SIGXCPU'];

test.runIf(isPosix).each(SIGNALS)('%s leaves a checkpoint, and exits with 3', async (signal) => {
  const job = jobWith('sweeps = 1e12\ncheckpoint-interval = "1h"');
  const { child, done } = startMagnon(['run', job, '--engine', signal === 'SIGINT' ? 'reference' : 'cpu']);
  try {
    while (child.exitCode === null && !filesOf(job).some((name) => name.endsWith('.plan'))) await sleep(20);
    if (signal === 'SIGTERM') {
      expect(await magnon(['run', job])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`Process ${child.pid} `),
      });
      expect((await magnonJson(['status', job])).tasks).toMatchObject([{ running: true }]);
    }
  } finally {
    // A terminal that hangs up takes stderr with it.
    if (signal === 'SIGHUP') child.stderr.destroy();
    child.kill(signal);
  }
  const { status, stderr } = await done;
  expect([status, hasCheckpoint(job)]).toEqual([3, true]);
  expect(stderr).not.toContain('Debugger');
});

test.each(Object.keys(killedJobs))(
  'killed %s jobs end with the bins of an uninterrupted run',
  async (kind) => {
    const { killed, alone } = await killRepeatedly(kind, {
      kills: 3,
      engines: ['cpu', 'reference'],
      seed: 1,
    });
    expect(alone.bins.length).toBeGreaterThan(100);
    expect(killed).toEqual(alone);
  },
);

test.runIf(isPosix)(
  'a job, the command and its --out folder give one result, also after a write that the system refused',
  async () => {
    const out = join(scratch(), 'out');
    const flags = '--lattice chain --size 8 --beta 4 --chains 2 --thermalization 50 --sweeps 2000'.split(' ');
    const direct = await magnonJson(['sample', ...flags, '--out', out]);
    expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toEqual(direct);
    const { observables, digest } = direct;
    expect((await magnonJson(['merge', out])).tasks).toMatchObject([{ observables, digest }]);

    const job = jobWith('sweeps = 2000');
    const limited = spawnSync(
      'bash',
      ['-c', 'ulimit -f 4; exec "$@"', '', process.execPath, ...entry, 'run', job],
      {
        env: { ...process.env, TSX_DISABLE_CACHE: '1' },
      },
    );
    expect([limited.status, hasCheckpoint(job)]).toEqual([1, false]);
    expect(String(limited.stderr)).toMatch(/Cannot write .*\.chains: the limit on file size is reached/);
    expect((await magnonJson(['run', job])).tasks).toMatchObject([{ state: 'done', observables, digest }]);

    writeFileSync(job, readFileSync(job, 'utf8').replace('size = 8', 'size = 10'));
    const refusal = expect.stringContaining('line 3: "size" has changed from "8" to "10"');
    expect(await magnon(['run', job])).toMatchObject({ status: 2, stderr: refusal });
  },
);

test.each([
  ['sweeps = 2.5', KEYS, /line 8: "sweeps": 2.5 is not a whole number/],
  ['', KEYS.replace('beta = 4', 'beta = [4, -1]'), /line 4: "beta": -1 is not positive/],
  ['', KEYS.replace('beta = 4', 'beta = [4, 2, 4.0]'), /line 4: "beta": 4 is in the list twice/],
  ['', KEYS.replace('beta = 4', ''), /job.toml: "beta" is required/],
  ['', KEYS.replace('chain"', 'chian"'), /line 2: Unknown lattice "chian"/],
  ['', KEYS.replace('size = 8', 'size = [8, 7]'), /With size = 7: /],
])('a wrong value in a job is refused with its key: %#', async (more, keys, message) => {
  expect(() => loadJob(jobWith(more, keys))).toThrow(message);
});

test('a time is the budget alone, and the limit beside sweeps', async () => {
  const [timed, limited] = ['', 'sweeps = 5'].map((more) => loadJob(jobWith(`time = 01:00:00\n${more}`)));
  expect([timed.tasks[0].settings.budget, timed.options.time]).toEqual([{ seconds: 3600 }, undefined]);
  expect([limited.tasks[0].settings.budget, limited.options.time]).toEqual([{ sweeps: 5 }, 3600]);
});

test.runIf(isPosix)('submit --dry-run prints the scripts, and writes nothing', async () => {
  const job = jobWith('sweeps = 10\nseed = [1, 2, 3]');
  const { stdout } = await magnon([
    'submit',
    job,
    '--dry-run',
    '--time',
    '2h',
    '--threads',
    '4',
    '--sbatch=--mem=1G',
  ]);
  expect(stdout).toMatch(
    /--time=0-02:00:00.*--array=1-3.*--cpus-per-task=4.*--mem=1G.* run .*--threads 4 --shard.* merge /s,
  );
  expect(readdirSync(dirname(job))).toEqual(['job.toml']);
});

test('a task keeps its folder from one version to the next', async () => {
  const keys = 'command = "sample"\nlattice = "Chain"\nsize = 16\nbeta = 2.0\nboundary = "periodic"\n';
  const [{ folder }] = await jobStatus(loadJob(jobWith('', keys)));
  expect(basename(folder)).toBe('sample-2921ed3c9aa787df');
});
