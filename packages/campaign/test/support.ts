import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runMethod } from '@magnon/driver';
import { defineModel } from '@magnon/lattice';
import { thermalMethod } from '@magnon/measurements';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { onTestFinished } from 'vitest';
import { jobStatus } from '../src/index.js';

export const engine = createReferenceEngine();

/** A folder that is removed after the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'magnon-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function fileWith(content, name = 'file') {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** A thermal task on four sites. */
export function taskOf({ beta = 2, size = 4, sweeps = 100, ...settings } = {}) {
  const model = defineModel({ lattice: 'chain', size });
  const task = { kind: 'thermal', model, beta, measure: 'winding' };
  const { analyze } = thermalMethod(task);
  const plan = async () => ({ runs: [{ task, thermalization: 20, share: 1 }], notes: { variances: {} } });
  return {
    command: 'sample',
    parameters: { size, beta },
    method: { plan, analyze },
    settings: { budget: { sweeps }, chains: 4, ...settings },
  };
}

export const jobOf = (...tasks) => ({ directory: join(scratch(), 'job.data'), tasks });

const timeless = (records) => records.map((record) => ({ ...record, seconds: 0 }));

export const storedRecords = async (job) => (await jobStatus(job)).map(({ records }) => timeless(records));

/** What the tasks give in memory, with no storage involved. */
export const directRecords = ({ tasks }) =>
  Promise.all(
    tasks.map(async ({ method, settings }) => timeless((await runMethod(method, engine, settings)).records)),
  );

/** The job's files with this ending, oldest checkpoint first. */
export const filesOf = ({ directory }, ending) =>
  readdirSync(directory, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => join(directory, name));

/**
 * Options of `runJob` under which `act` is called after every slice, and may abort. It is told whether the slice was to
 * `thermalize` or to `sample`. `work` counts chain sweeps.
 */
export function watched(act = () => {}, base = engine) {
  const stop = new AbortController();
  const work = { slices: 0, sweeps: 0 };
  async function open(specs, snapshots) {
    const chains = await base.open(specs, snapshots);
    const counting = (name) => async (sweeps) => {
      const bins = await chains[name](sweeps);
      for (const spec of specs) for (const count of [sweeps].flat()) work.sweeps += spec.chains * count;
      await act(++work.slices, stop, name);
      return bins;
    };
    const [snapshot, dispose] = [() => chains.snapshot(), () => chains.dispose()];
    return { thermalize: counting('thermalize'), sample: counting('sample'), snapshot, dispose };
  }
  return { engine: { ...base, open }, signal: stop.signal, work };
}

export const stoppingAfter = (slices, base) =>
  watched((slice, stop) => slice >= slices && stop.abort(), base);
