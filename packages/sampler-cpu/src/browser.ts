import type { Engine } from '@magnon/engine';
import { runOnWorker } from './browser/runner.js';
import { engineOn } from './engine.js';
import { Pool } from './pool.js';

/** How much of the device the CPU engine may use. */
export interface CpuOptions {
  /** Web Workers. Default: all cores. They change the speed, and never the chains. */
  readonly threads?: number;
  /** The most memory to use, in bytes. Default: half of what the browser says the device has, or else 4·10⁹. */
  readonly memory?: number;
}

/** The WebAssembly engine on Web Workers. They share no memory, so the page needs no cross-origin isolation. */
export function createCpuEngine(options: CpuOptions = {}): Engine {
  const { hardwareConcurrency: cores, deviceMemory = 8 } = navigator as Navigator & { deviceMemory?: number };
  const { threads = cores, memory = (deviceMemory * 1e9) / 2 } = options;
  return engineOn(new Pool(threads, runOnWorker), { cores, memory });
}
