// What released versions stored must open whole, and their half-finished jobs must finish. tools/make-fixtures.ts wrote
// the archives, once. Today's chain may differ from a release's, so nothing that is sampled here is compared with it.
import { existsSync, mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { jobStatus, loadJob, readBins, readResult } from '@magnon/campaign';
import { describe, expect, test } from 'vitest';
import { summarizeRuns } from '../../../packages/definition/src/document.js';
import { call, enterScratch, ON_CPU } from './call.js';

const fixtures = ['0.1.0', 'models', 'phases', 'e8cacb7'].flatMap((name) => {
  const archive = readFileSync(new URL(`fixtures/${name}.json.br`, import.meta.url));
  const stored = Object.entries(JSON.parse(brotliDecompressSync(archive).toString()));
  return stored.map(([title, fixture]) => [`${title} (${name})`, fixture]);
});
const named = (pattern) => fixtures.filter(([name]) => pattern.test(name));

/** Unpacks a fixture into a scratch folder, and works there until the test ends. */
function enter({ files }) {
  enterScratch();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, 'latin1');
    // Its process ended long ago.
    if (path.endsWith('claim.json')) utimesSync(path, 0, 0);
  }
}

const recordsOfJob = async () => (await jobStatus(loadJob('job.toml'))).flatMap(({ records }) => records);
const total = (bins) => bins.map(({ samples, sums }) => [BigInt(samples), ...sums]).reduce(addRows);
const addRows = (left, right) => left.map((value, column) => value + right[column]);

/** Bins merge as a run grows. Each later bin that lies within the earlier sweeps must be the sum of the earlier bins. */
function expectKept(before, after) {
  const ratio = after.binSweeps / before.binSweeps;
  expect(after.spec.task).toEqual(before.spec.task);
  expect(after.thermalized).toBe(before.thermalized);
  expect(after.sweeps).toBeGreaterThanOrEqual(before.sweeps);
  before.bins.forEach((bins, group) => {
    const samples = bins.reduce((sum, bin) => sum + bin.samples, 0);
    const whole = Math.floor(samples / after.binSweeps);
    expect(whole).toBeGreaterThan(0);
    for (let bin = 0; bin < whole; bin++)
      expect(total([after.bins[group][bin]])).toEqual(total(bins.slice(bin * ratio, (bin + 1) * ratio)));
  });
}

describe('stored data', () => {
  test.each(named(/^(?!reproduce)(?!.*--out)/))('a job finishes: %s', async (name, fixture) => {
    enter(fixture);
    const warnings = name.includes('GPU') ? [expect.stringContaining('SwiftShader')] : [];
    const stored = fixture.tasks.map(({ state, runs }) => ({ state, runs }));
    expect(await call('status', ['job.toml'])).toMatchObject({ tasks: stored, warnings });
    const before = await recordsOfJob();
    expect(before.some(({ sweeps }) => sweeps > 0)).toBe(!name.includes('pilots'));

    const { status, tasks } = await call('run', ['job.toml'], ON_CPU);
    expect([status, ...tasks.map(({ state }) => state)]).toEqual([0, ...stored.map(() => 'done')]);
    if (name.includes('GPU')) expect(tasks[0].device).toMatchObject({ software: true });
    const fields = ['observables', 'gaps', 'velocity', 'temperatures', 'distances', 'phase', 'crossings'];
    expect(fields.some((field) => field in tasks[0])).toBe(true);
    const after = await recordsOfJob();
    // A later task of a scan may have had no plan yet.
    if (before.length > 0)
      expect(
        (stored.length > 1 ? after.slice(0, before.length) : after).map(({ spec }) => spec.task),
      ).toEqual(before.map(({ spec }) => spec.task));
    // A time budget may go on for so long that its first bin holds all that was stored.
    for (const [index, record] of before.entries())
      if (record.sweeps > 0 && !name.includes('time')) expectKept(record, after[index]);
    for (const [index, { sweeps, seconds }] of before.entries()) {
      expect(after[index].sweeps).toBeGreaterThanOrEqual(sweeps);
      expect(after[index].seconds).toBeGreaterThanOrEqual(seconds);
    }
  });

  test.each(named(/^reproduce/))('%s goes on from its data', async (name, fixture) => {
    enter(fixture);
    const [, , time, , only] = fixture.resume;
    const flags = { time, ...(only && { only }), ...ON_CPU };
    const begun = fixture.tasks.filter(({ state }) => state !== 'waiting');
    const taskOf = ({ tasks }, stored) => tasks.find(({ name }) => name === stored.name);
    const found = await call('reproduce', [], { ...flags, merge: true });
    expect(begun.map((stored) => taskOf(found, stored))).toMatchObject(begun);
    // All rows take minutes to finish.
    if (!only) return;

    const finished = await call('reproduce', [], flags);
    expect(finished.status).toBe(0);
    for (const stored of begun) {
      const { state, runs } = taskOf(finished, stored);
      expect(state).toBe('done');
      for (const [index, { size, beta, sweeps }] of stored.runs.entries()) {
        expect(runs[index]).toMatchObject({ size, beta });
        expect(runs[index].sweeps).toBeGreaterThanOrEqual(sweeps);
      }
    }
  });

  test.each(named(/--out/))('a folder is analyzed, exported and shown again: %s', async (_, fixture) => {
    enter(fixture);
    for (const file of ['cell.toml', 'mixed.toml', 'graph.txt']) rmSync(file, { force: true });
    const document = readResult('out');
    const { tasks } = await call('merge', ['out']);
    const measured = (result) =>
      result.observables?.energy ??
      result.energy ??
      result.sizes?.[0].betaStar ??
      result.distances?.[1].zz ??
      result.temperatures[0].energy;
    for (const [index, stored] of (document.tasks ?? [document]).entries()) {
      const task = tasks[index];
      expect(stored.runs).toMatchObject(summarizeRuns(readBins('out')[index].records).map(releasedFields));
      expect(task.runs).toMatchObject(stored.runs);
      for (const field of ['cell', 'device'])
        if (stored[field]) expect(task[field]).toMatchObject(stored[field]);
      expect(Math.abs(measured(task).mean - measured(stored).mean)).toBeLessThan(
        0.1 * measured(stored).error,
      );
    }

    expect((await call('export', ['out'])).files).toContain('results.csv');
    expect((await call('report', ['out'])).status).toBe(0);
    expect(existsSync(join('out', 'report.html'))).toBe(true);
  });
});

const releasedFields = ({ chains, sweeps, digest }) => ({ chains, sweeps, digest });
