import { simulate, type Checkpoint, type Run, type RunRecord, type SimulateOptions } from '@magnon/engine';
import { wallSeconds } from './clocks.js';
import type { DeviceEngine } from './device.js';
import { handoverSeconds } from './handover.js';

/** The time between the states that are kept to fall back on, unless they would then take over 1% of it. */
const INTERVAL = { seconds: 5, timesCost: 100 };

/**
 * `simulate`, for an engine that may recover from a fault. The runs then go on from their last checkpoints, which the
 * engine has checked, and what they had measured since is dropped.
 */
export async function simulateWithRecovery(
  engine: DeviceEngine,
  runs: readonly Run[],
  options: SimulateOptions,
): Promise<RunRecord[]> {
  if (!engine.recover) return simulate(engine, runs, options);
  const sound = runs.map((_, at) => options.resume?.[at]);
  const keep = (kept: readonly Run[], states: readonly Checkpoint[]) =>
    kept.forEach((run, at) => (sound[runs.indexOf(run)] = states[at]));
  let latest: readonly RunRecord[] = [];
  /** When the state to fall back on was taken, and how long that took. */
  let last: { at: number; cost?: number } = { at: wallSeconds() };
  const watching: SimulateOptions = {
    ...options,
    keepsChains: options.keepsChains ?? Boolean(options.onFinished),
    onRecords(records) {
      latest = records;
      options.onRecords?.(records);
    },
    async onSlice(batch) {
      const checkpoint = async () => {
        const began = wallSeconds();
        const states = await batch.checkpoint();
        keep(batch.runs, states);
        last = { at: wallSeconds(), cost: wallSeconds() - began };
        return states;
      };
      const { current, progress } = batch;
      await options.onSlice?.({ runs: batch.runs, current, progress, checkpoint });
      const { at, cost = handoverSeconds(batch.runs) } = last;
      if (wallSeconds() - at >= Math.max(INTERVAL.seconds, INTERVAL.timesCost * cost)) await checkpoint();
    },
    onFinished(finished, states) {
      // Finished runs are not opened again, so their chains need not be held.
      const bare = states.map(({ record }) => ({ record, snapshot: [] }));
      keep(finished, bare);
      last = { at: wallSeconds() };
      return options.onFinished?.(finished, states);
    },
  };
  for (;;) {
    try {
      return await simulate(engine, runs, { ...watching, resume: [...sound] });
    } catch (error) {
      if (!engine.recover(error)) throw error;
    }
    // The time that was lost still counts against a budget.
    const records = latest.map(({ spec, seconds }, at) => ({
      ...(sound[at]?.record ?? { spec, thermalized: 0, sweeps: 0, binSweeps: 1, bins: [], digest: '' }),
      seconds,
    }));
    records.forEach((record, at) => (sound[at] &&= { ...sound[at], record }));
    if (records.length > 0) watching.onRecords?.(records);
  }
}
