import {
  emptyRecord,
  simulate,
  wallSeconds,
  type Checkpoint,
  type Run,
  type RunRecord,
  type SimulateOptions,
} from '@magnon/engine';
import { checkpointInterval, handoverSeconds } from './cost.js';
import type { DeviceEngine } from './device.js';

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
  /** When the state to fall back on arrived, how long it took if it was asked for here, and when the next one was. */
  let last: { at: number; cost?: number; asked?: number } = { at: wallSeconds() };
  const watching: SimulateOptions = {
    ...options,
    keepsChains: options.keepsChains ?? Boolean(options.onFinished),
    onRecords(records) {
      latest = records;
      options.onRecords?.(records);
    },
    async onSlice(batch) {
      await options.onSlice?.(batch);
      const { at, cost = handoverSeconds(batch.runs) } = last;
      if (wallSeconds() - at < checkpointInterval(cost)) return;
      last.asked ??= wallSeconds();
      await batch.checkpointBehind();
    },
    onCheckpoint(kept, states) {
      keep(kept, states);
      last = { at: wallSeconds(), cost: last.asked && wallSeconds() - last.asked };
      options.onCheckpoint?.(kept, states);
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
    last = { at: wallSeconds() };
    // The time that was lost still counts against a budget.
    const records = latest.map(({ spec, seconds }, at) => ({
      ...(sound[at]?.record ?? emptyRecord(spec)),
      seconds,
    }));
    records.forEach((record, at) => (sound[at] &&= { ...sound[at], record }));
    if (records.length > 0) watching.onRecords?.(records);
  }
}
