import type { GroupBins } from './bins.js';
import type { Snapshot } from './snapshot.js';
import type { RunSpec, Task } from './task.js';

/** A way to run the Markov chain. For one spec, every engine gives the same configurations and integer bins. */
export interface Engine {
  readonly name: string;
  /** How many chains of this task keep the hardware busy and fit in its memory. */
  suggestChains(task: Task): number;
  /** Throws at once an `InputError` with the size needed, if these specs cannot be open together. */
  checkFit(specs: readonly RunSpec[]): void;
  /** Opens the chains of several specs, which then advance together. A spec with no snapshot starts new. */
  open(specs: readonly RunSpec[], snapshots?: readonly (Snapshot | undefined)[]): Promise<Chains>;
  /** Releases threads and devices. */
  dispose(): Promise<void>;
}

/** Open chains. Make one call at a time. After a call has failed or been aborted, only `dispose` is left. */
export interface Chains {
  /** Sweeps without measuring. */
  thermalize(sweeps: number, signal?: AbortSignal): Promise<void>;
  /** Sweeps and measures, one bin for each entry of `binSweeps`. Gives the bins of each spec. */
  sample(binSweeps: readonly number[], signal?: AbortSignal): Promise<GroupBins[]>;
  /** A copy of the state of each spec's chains. */
  snapshot(): Promise<Snapshot[]>;
  /** The `digestSnapshot` of each spec's chains, where the engine has a quicker way to it than a snapshot. */
  digests?(): Promise<string[]>;
  /**
   * Starts a snapshot, with its digests, that other calls need not wait for. It gives undefined if the engine has no
   * room for a copy of the chains, or resolves to that if this shows only later.
   */
  snapshotBehind?(
    signal: AbortSignal,
  ): Promise<{ snapshots: Snapshot[]; digests: string[] } | undefined> | undefined;
  dispose(): Promise<void>;
}
