import type { Findings, Method, Origin, Settings } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import type { Written } from './document.js';

/** A simulation with checked input, ready to be run once or as a task of a job. */
export interface PreparedTask<Result extends Findings = Findings> {
  /** What kind of measurement it is, such as `sample`. */
  readonly command: string;
  /** Tasks with different names are unrelated: one is never taken for a changed version of the other. */
  readonly name?: string;
  /** The input with its defaults, as job keys: enough to repeat the run. */
  readonly parameters: Written;
  /** What fixes the sampling, apart from the settings. A job finds its data by it, so it must never change. */
  readonly identity: Written;
  readonly method: Method<Result>;
  readonly settings: Settings;
  /** The operator updates in one sweep of one chain, roughly. It balances shards under a budget of sweeps. */
  readonly sweepCost?: number;
  /** That of a lattice file. */
  readonly cell?: object;
  /** Doubts about the input. */
  readonly doubts: readonly string[];
}

/** A task, what it has sampled so far, and its result if there is one. `mergeJob` gives these. */
export interface TaskState {
  readonly task: PreparedTask;
  readonly state: string;
  /** The part of its budget that is spent, from 0 to 1. */
  readonly progress: number;
  /** Whether a live process has claimed any of its chains. */
  readonly running: boolean;
  /** Where its files are, if it has any. */
  readonly folder?: string;
  /** The bins so far of each planned run, from the chains that have any. */
  readonly records: readonly RunRecord[];
  /** The plan's notes, which `method.analyze` takes. */
  readonly notes?: unknown;
  /** Absent if no GPU has worked on it. */
  readonly origin?: Origin;
  readonly result?: Findings;
  readonly warnings: readonly string[];
}
