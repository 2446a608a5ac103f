import type { Findings, Method, Origin, Settings } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import type { Written } from './document.js';

/** A simulation with checked input, ready to be run once or as a task of a job. */
export interface PreparedTask<Result extends Findings = Findings> {
  readonly command: string;
  /** Tasks with different names are unrelated, even if all else is the same. */
  readonly name?: string;
  /** The input with its defaults, as job keys: enough to repeat the run. */
  readonly parameters: Written;
  /** What fixes the sampling, apart from the settings. A job finds its data by it, so it must never change. */
  readonly identity: Written;
  readonly method: Method<Result>;
  readonly settings: Settings;
  /** The operator updates in one sweep of one chain, roughly. */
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
  /** The part of its budget that is spent. */
  readonly progress: number;
  readonly running: boolean;
  /** Where its files are, if it has any. */
  readonly folder?: string;
  readonly records: readonly RunRecord[];
  readonly notes?: unknown;
  readonly origin?: Origin;
  readonly result?: Findings;
  readonly warnings: readonly string[];
}
