import { taskOf } from '@magnon/definition';
import { runMethod } from '@magnon/driver';
import { critical } from '@magnon/measurements';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { expect, test } from 'vitest';
import { jobStatus, runJob } from '../src/index.js';
import { jobOf, stoppingAfter, watched } from './support.js';

const engine = createSingleThreadEngine();

test('a search for g_c that is stopped in its pilots and in its production gives the unbroken result', async () => {
  const input = { lattice: 'bilayer', between: '1.5,4', sizes: '2,4', sweeps: '1000', chains: '2' };
  const task = taskOf(critical, input);
  const job = jobOf(task);
  const stateAfter = async (options) => {
    await runJob(job, options);
    return (await jobStatus(job))[0].state;
  };
  expect(await stateAfter(stoppingAfter(2, engine))).toBe('planning');
  // The pilots go unwatched, and the first slice that measures is one sweep long on any machine.
  const onceSampling = watched((_, stop, action) => action === 'sample' && stop.abort(), engine);
  expect(await stateAfter({ ...onceSampling, pilotEngine: engine })).toBe('sampling');
  expect(await stateAfter({ engine })).toBe('done');

  const [{ records, notes }] = await jobStatus(job);
  const { result } = await runMethod(task.method, engine, task.settings);
  expect(await task.method.analyze(records, notes)).toEqual(result);
  expect(result.crossings).toContainEqual(expect.objectContaining({ observable: 'scaledStiffness' }));
});
