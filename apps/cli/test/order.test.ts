import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { call, enterScratch, ON_CPU } from './call.js';

test('as a job, order goes on from its checkpoints to the bins of one run', async () => {
  enterScratch();
  const input = { lattice: 'square', sizes: '4,6,12', chains: 2 };
  const runTo = async (sweeps) => {
    const keys = Object.entries({ command: 'order', ...input, sweeps });
    writeFileSync('job.toml', keys.map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`).join(''));
    return (await call('run', ['job.toml'], ON_CPU)).tasks[0];
  };
  const [begun, ended] = [await runTo(100), await runTo(300)];
  const alone = await call('order', [], { ...input, ...ON_CPU, sweeps: 300 });
  const digests = ({ runs }) => runs.map(({ digest }) => digest);
  expect(ended.folder).toBe(begun.folder);
  expect(digests(ended)).toHaveLength(6);
  expect(digests(ended)).not.toEqual(digests(begun));
  expect(digests(ended)).toEqual(digests(alone));
  expect(ended.sizes[2].stiffness.mean).toBeCloseTo(alone.sizes[2].stiffness.mean, 10);
});
