import { availableParallelism } from 'node:os';
import type { Engine } from '@magnon/engine';
import { engineOn } from './engine.js';
import { memoryLimit, shareAddresses } from './node/limits.js';
import { runOnThread } from './node/thread.js';
import { Pool } from './pool.js';

export { memoryLimit };

/** How much of the machine the CPU engine may use. */
export interface CpuOptions {
  /** Worker threads. Default: all cores. They change the speed, and never the chains. */
  readonly threads?: number;
  /** The most memory to use, in bytes. Default: 80% of the machine's, or of what its container, Slurm or `ulimit -v` allows. */
  readonly memory?: number;
}

const MEMORY_SHARE = 0.8;

/** The WebAssembly engine on worker threads. */
export function createCpuEngine(options: CpuOptions = {}): Engine {
  const cores = availableParallelism();
  const { threads = cores, memory = MEMORY_SHARE * memoryLimit() } = options;
  const pool = new Pool(threads, runOnThread);
  shareAddresses(threads);
  return engineOn(pool, { cores, memory });
}

/** The GPU's `/node` entry has the same name, so one import chooses a program's engine. */
export { createCpuEngine as createEngine };
