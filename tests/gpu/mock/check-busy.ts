// How busy the host keeps a mock device on this machine's own clock, with its real costs of replays, readback and
// digests. The tests assume those costs.
//
//   npm run check:busy [-- CARD…]
//
// It takes a quarter of an hour on two idle cores and 12 GB of temporary files, and fails if a device is busy for less than
// 90% of a run.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { CARDS } from './cards.js';
import { realClock } from './clock.js';
import { busyShares, machineWith, runTasks, runTasksAsJob, squareTask } from './machine.js';

const RUNS = [
  [16, 10],
  [64, 10],
  [256, 60],
];

/** A job that is told to take a checkpoint on the way. Its share counts up to its last sweep, after which it stores its chains. */
async function asJob(machine, tasks, seconds) {
  const directory = mkdtempSync(join(tmpdir(), 'magnon-busy-'));
  const { clock, device } = machine;
  try {
    const run = await busyShares(machine, () =>
      runTasksAsJob(machine.auto, tasks, seconds, directory, { checkpointSeconds: seconds / 3 }),
    );
    const storing = clock.now() - device.sweptUntil;
    const files = readdirSync(directory, { recursive: true }).filter((name) => name.endsWith('.chains'));
    if (files.length < 2) throw new Error('The job has stored no checkpoint on its way.');
    return {
      seconds: run.seconds - storing,
      busy: (run.busy * run.seconds) / (run.seconds - storing),
      storing,
    };
  } finally {
    rmSync(directory, { recursive: true });
  }
}

const plainly = (machine, tasks, seconds) =>
  busyShares(machine, () => runTasks(machine.auto, tasks, seconds));

const names = process.argv.slice(2);
const real = createCpuEngine({ threads: 1 });
// The system goes on clearing away a large job's files for some seconds, so the short runs of all cards come first.
for (const [size, time] of RUNS) {
  for (const name of names.length > 0 ? names : Object.keys(CARDS)) {
    for (const [kind, rewire, start] of [
      ['plain', 'off', plainly],
      ['rewired', 'on', plainly],
      ['job', 'off', asJob],
    ]) {
      const machine = machineWith(CARDS[name], realClock(), { real });
      const { busy, seconds, storing } = await start(machine, [squareTask(size, rewire)], time);
      console.log(
        `${name}, L = ${size}, ${kind}: busy for ${(100 * busy).toFixed(1)}% of ${seconds.toFixed(1)} s` +
          (storing ? `, and then ${storing.toFixed(1)} s of storing` : ''),
      );
      if (busy < 0.9) process.exitCode = 1;
    }
  }
}
await real.dispose();
