import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@magnon/lattice';
import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { jobStatus, runJob } from '../src/index.js';
import { decode, encode } from '../src/storage/container.js';
import { jobOf, taskOf, watched } from './support.js';

/** A finished job whose plan was then changed, and given a right checksum. */
async function jobWithPlan(change) {
  const task = taskOf({ sweeps: 4 });
  const notesSchema = z.object({ variances: z.record(z.string(), z.number()) });
  const job = jobOf({ ...task, method: { ...task.method, notesSchema } });
  await runJob(job, watched());
  const [{ folder }] = await jobStatus(job);
  for (const name of readdirSync(folder).filter((name) => name.endsWith('.plan'))) {
    const [plan] = decode(join(folder, name), 'plan').values;
    change(plan.schedule, plan.schedule.runs[0]);
    writeFileSync(join(folder, name), Buffer.concat([...encode('plan', [plan])]));
  }
  return { job, folder };
}

test.each([
  ['schedule.runs[0].chains is missing', (_, run) => delete run.chains],
  ['schedule.runs[0].share is below 0', (_, run) => (run.share = -1)],
  ['schedule.runs[0].task.beta is not of type number', (_, run) => (run.task.beta = '2')],
  ['schedule.runs[0].task.kind is no kind of task', (_, run) => (run.task.kind = 'worm')],
  ['schedule.notes.variances is missing', (schedule) => (schedule.notes = {})],
])('a plan is refused, and its files are kept, if %s', async (fault, change) => {
  const { job, folder } = await jobWithPlan(change);
  const files = readdirSync(folder);
  const refusal = await jobStatus(job).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toContain(`.plan: The field ${fault}.`);
  const { failures } = await runJob(job, watched()).catch((error) => ({ failures: [error] }));
  expect(failures[0].message).toContain(fault);
  expect(readdirSync(folder)).toEqual(files);
});

test('a plan may gain fields', async () => {
  const { job } = await jobWithPlan((schedule, run) => (run.later = schedule.notes.later = 1));
  expect(await jobStatus(job)).toMatchObject([{ state: 'done' }]);
});
