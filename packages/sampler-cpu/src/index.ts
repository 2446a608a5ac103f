import type { Engine } from '@magnon/engine';
import { engineOn } from './engine.js';
import { runJob, type Runner } from './job.js';
import { kernelModule } from './kernel.js';
import { Pool } from './pool.js';

const DEFAULT_MEMORY = 4e9;
/** The work is synchronous, so it pauses this often to let timers and abort signals through. */
const PAUSE_EVERY_MILLISECONDS = 100;

/**
 * The WebAssembly engine on the calling thread, which works in a browser too. `@magnon/sampler-cpu/node` uses all
 * cores. `memory` is the most to use, in bytes.
 */
export function createSingleThreadEngine({ memory = DEFAULT_MEMORY }: { memory?: number } = {}): Engine {
  return engineOn(new Pool(1, runHere), { cores: 1, memory });
}

function runHere(): Runner {
  const instance = new WebAssembly.Instance(kernelModule());
  let paused = performance.now();
  return {
    async run(job) {
      if (performance.now() - paused > PAUSE_EVERY_MILLISECONDS) {
        await new Promise((resume) => setTimeout(resume));
        paused = performance.now();
      }
      return runJob(instance, job);
    },
    dispose: async () => {},
  };
}
