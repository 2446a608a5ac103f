// The fixtures were written once, by the version that brought their format. Never write them again: a new format gets new ones beside them.
import { cpSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measureThermal } from '@magnon/measurements';
import { expect, test } from 'vitest';
import { jobStatus, readBins, readResult, runJob } from '../src/index.js';
import { TaskFolder } from '../src/job/folder.js';
import { readOrigin } from '../src/job/origins.js';
import { fixtureJob } from './fixture-job.js';
import { scratch, storedRecords, watched } from './support.js';

const FIXTURES = fileURLToPath(new URL('fixtures/version-1', import.meta.url));

test('a job of version 1 resumes from its plans, pilots and chains, past a dead claim', async () => {
  const job = fixtureJob(scratch());
  cpSync(join(FIXTURES, 'job'), job.directory, { recursive: true });
  const claim = join(job.directory, 'writers', 'elsewhere-1-1-0', 'claim.json');
  expect(await jobStatus(job)).toMatchObject([
    { state: 'sampling', running: true, notes: { kept: true }, warnings: [] },
    { state: 'planning', warnings: [] },
  ]);
  const [before] = await storedRecords(job);
  utimesSync(claim, 0, 0);
  const options = watched();
  await runJob(job, options);
  // Stored are 10 of the 20 sweeps of three runs, and 1 of the pilot's 30.
  expect(options.work.sweeps).toBe(3 * 2 * 10 + 29 + 2 * 25);
  const after = await storedRecords(job);
  expect(after.flat().map(({ sweeps }) => sweeps)).toEqual([20, 20, 20, 20]);
  // The chain may have changed since, so only the stored sweeps are compared.
  expect(after[0].map(({ bins }) => bins.map((group) => group.slice(0, 10)))).toEqual(
    before.map(({ bins }) => bins),
  );
});

test('the bins of version 1 give the result stored beside them', () => {
  const [{ command, records }] = readBins(join(FIXTURES, 'out'));
  const { observables, digest } = readResult(join(FIXTURES, 'out'));
  const again = measureThermal(records[0]);
  expect([command, again.digest]).toEqual(['sample', digest]);
  for (const name of ['energy', 'susceptibilityQ'])
    expect(again.observables[name].mean).toBeCloseTo(observables[name].mean, 12);
});

test('an origin of version 1 gives its device and its fault', () => {
  expect(readOrigin(new TaskFolder(join(FIXTURES, 'gpu'), 'sample', expect.unreachable))).toEqual({
    devices: [{ name: 'Test card', software: false, team: 256 }],
    faults: ['Test card failed.'],
  });
});
