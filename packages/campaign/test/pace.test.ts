import { expect, test } from 'vitest';
import { Pace } from '../src/job/pace.js';

test('sweeps go on while a checkpoint is written, and the next one follows it', async () => {
  const pace = new Pace({ checkpointSeconds: 0 });
  const batch = { runs: [], checkpointBehind: async (keep) => (void keep([]), true) };
  const writes = [];
  const save = () => new Promise((finish) => writes.push(finish));
  for (let step = 0; step < 3; step++) await pace.step(batch, save);
  expect(writes.length).toBe(1);
  writes[0]();
  await pace.step(batch, save);
  expect(writes.length).toBe(2);
});
