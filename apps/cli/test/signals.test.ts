// The command as a process: its signals, its streams and its limits.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readResult } from '@magnon/campaign';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../packages/campaign/test/support.js';
import { entry, isPosix, startMagnon } from './magnon.js';

const SAMPLE = 'sample --lattice chain --size 8 --beta 5 --chains 2 --engine cpu --threads 1 --json';
const isLinux = process.platform === 'linux';

const signalled = (more) => ({
  ...process.env,
  NODE_OPTIONS: `--import ${new URL('signal-at-work.mjs', import.meta.url)}`,
  ...more,
});

/** Runs a line of bash, in which "$@" is the command. */
const inShell = (line, cwd = scratch()) =>
  spawnSync('bash', ['-c', line, '', process.execPath, ...entry], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, TSX_DISABLE_CACHE: '1' },
  });

describe.runIf(isPosix)('on a POSIX system', () => {
  test.each(['SIGINT', 'SIGTERM', 'SIGUSR1'])(
    '%s ends a plain run with its result and status 3',
    async (SIGNAL) => {
      const cwd = scratch();
      // With a given thermalization there are no pilots, in which the signal might land.
      const { child, done } = startMagnon(`${SAMPLE} --thermalization 64 --time 1h --out cut`, {
        cwd,
        env: signalled({ SIGNAL }),
      });
      // The message about the signal then cannot be written.
      if (SIGNAL === 'SIGTERM') child.stderr.destroy();
      const { status, stdout, stderr } = await done;
      expect([status, JSON.parse(stdout).partial]).toEqual([3, true]);
      expect(JSON.parse(stdout)).toHaveProperty('observables.energy.mean');
      expect(readResult(join(cwd, 'cut')).observables).toEqual(JSON.parse(stdout).observables);
      expect(stderr).not.toContain('Debugger');
    },
  );

  test.each(['SIGINT', 'SIGTERM'])('a second %s ends it without waiting for the sweeps', async (SIGNAL) => {
    const { child, done } = startMagnon(`${SAMPLE} --time 1h`, { env: signalled({ SIGNAL, STALL: '1' }) });
    for (let text = ''; !text.includes(SIGNAL);) [text] = await once(child.stderr, 'data');
    const again = setInterval(() => child.kill(SIGNAL), 100);
    expect(await done.finally(() => clearInterval(again))).toMatchObject({ signal: SIGNAL, stdout: '' });
  });

  test('a result that is cut short in its file is a failure', () => {
    const { status, stderr } = inShell(`ulimit -f 1; exec "$@" ${SAMPLE} --sweeps 200 > result.json`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('The result could not be printed')]);
  });
});

describe.runIf(isLinux)('on Linux', () => {
  test('a result that cannot be printed is a failure, and is stored all the same', () => {
    const cwd = scratch();
    expect(inShell(`"$@" ${SAMPLE} --sweeps 200 --out kept > /dev/full`, cwd).status).toBe(1);
    expect(existsSync(join(cwd, 'kept', 'result.json'))).toBe(true);
  });

  // The loader of the source needs WebAssembly before the command has begun.
  test.skipIf(process.env.MAGNON_FROM_SOURCE)(
    'the CPU engine runs under ulimit -v, with the same chains',
    () => {
      const line = `exec "$@" ${SAMPLE.replace('threads 1', 'threads 2')} --sweeps 200`;
      const [limited, free] = [`ulimit -v 4000000; ${line}`, line].map((each) => inShell(each));
      expect([limited.status, limited.stderr]).toEqual([0, '']);
      expect(JSON.parse(limited.stdout).digest).toBe(JSON.parse(free.stdout).digest);
    },
  );
});
