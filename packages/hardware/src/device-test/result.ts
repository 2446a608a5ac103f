import type { AdapterDescription, ProfiledGpuEngine } from '@magnon/sampler-gpu';
import type { Check } from './checks.js';
import type { DeviceSpeed } from './speeds.js';

/** The result of `testDevice`. */
export interface DeviceTest {
  /** Whether something was compared, and nothing failed. See `untested` too. */
  readonly passed: boolean;
  /** What passed, what failed and what was not tested, in sentences. */
  readonly verdict: readonly string[];
  readonly adapter?: AdapterDescription;
  /** The memory budget and the limits that the engine went by. */
  readonly room?: ProfiledGpuEngine['room'];
  readonly checks: readonly Check[];
  readonly speeds: readonly DeviceSpeed[];
  /** What failed apart from the checks: the opening of the device, or a timing. */
  readonly failures: readonly Omission[];
  readonly untested: readonly Omission[];
  /** Whether a kernel never ended. Its device was left open, since destroying it would wait for ever. */
  readonly hung: boolean;
}

/** A case with no result. `name` is a kind of chain with its `team`, or else a timing. */
export interface Omission {
  readonly name: string;
  readonly team?: number;
  readonly reason: string;
}
