import type { Engine, RunSpec, Task } from '@magnon/engine';
import type { Origin } from './origin.js';
import type { Speed } from './speed.js';

/** What the drivers use of an engine that runs on a device such as a GPU. */
export interface DeviceEngine extends Engine {
  /** Times the task, once, in each of the ways in which the engine can run it. `open` then takes the fastest. */
  speedsFor?(task: Task): Promise<readonly Speed[]>;
  /**
   * Whether the engine can go on after this error, by other means. Such an engine gives a snapshot only of chains whose
   * work it has checked, and its bins since the last snapshot are void.
   */
  recover?(error: unknown): boolean;
  /** Where the chains that were opened with this very object have run. */
  originOf?(spec: RunSpec): Origin;
}
