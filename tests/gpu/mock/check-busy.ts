// How busy the host keeps a mock device on this machine's own clock, with its real costs of replays, readback and
// digests. The tests assume those costs.
//
//   npm run check:busy [-- CARD…]
//
// It takes ten minutes on two idle cores, and fails if a device is busy for less than 90% of a run.
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { CARDS } from './cards.js';
import { realClock } from './clock.js';
import { busyShares, machineWith, runTasks, squareTask } from './machine.js';

const RUNS = [
  [16, 10],
  [64, 10],
  [256, 60],
];
const percent = (share) => `${(100 * share).toFixed(1)}%`;

const names = process.argv.slice(2);
const real = createCpuEngine({ threads: 1 });
for (const name of names.length > 0 ? names : Object.keys(CARDS)) {
  for (const [size, seconds] of RUNS) {
    for (const rewire of ['off', 'on']) {
      const machine = machineWith(CARDS[name], realClock(), { real });
      const tasks = [squareTask(size, rewire)];
      const { busy, sweeping, ...run } = await busyShares(machine, () =>
        runTasks(machine.auto, tasks, seconds),
      );
      console.log(
        `${name}, L = ${size}, rewiring ${rewire}: busy for ${percent(busy)} of ${run.seconds.toFixed(1)} s, ` +
          `and sweeping for ${percent(sweeping)}`,
      );
      if (busy < 0.9) process.exitCode = 1;
    }
  }
}
await real.dispose();
