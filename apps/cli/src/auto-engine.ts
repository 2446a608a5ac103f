import type { Engine, RunSpec } from '@magnon/engine';
import { InputError } from '@magnon/lattice';

/** One chain is far slower on a GPU than on a CPU, so a GPU pays only for at least about this many. */
export const FEWEST_GPU_CHAINS = 1024;

/** Gives the GPU the runs that fill it and fit on it, and the CPU the rest. The chains are the same on either. */
export function combineEngines(gpu: Engine, cpu: Engine): Engine {
  const engineFor = (specs: readonly RunSpec[]): Engine => {
    if (specs.reduce((total, { chains }) => total + chains, 0) < FEWEST_GPU_CHAINS) return cpu;
    try {
      gpu.checkFit(specs);
      return gpu;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Refusing runs that fill the GPU one by one makes the caller open them in turn.
      if (specs.length > 1 && specs.every((spec) => engineFor([spec]) === gpu)) throw error;
      return cpu;
    }
  };
  return {
    name: 'auto',
    suggestChains(task) {
      const chains = gpu.suggestChains(task);
      return chains >= FEWEST_GPU_CHAINS ? chains : cpu.suggestChains(task);
    },
    checkFit: (specs) => engineFor(specs).checkFit(specs),
    open: async (specs, snapshots) => engineFor(specs).open(specs, snapshots),
    async dispose() {
      await Promise.all([gpu.dispose(), cpu.dispose()]);
    },
  };
}
