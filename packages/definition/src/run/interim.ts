import { InputError } from '@magnon/lattice';

/** Analyses on the way take at most this part of the time, and come no more often than this. */
const PACE = { part: 0.1, leastMilliseconds: 500 };

/**
 * Paces the analyses of a run that is under way. `offer` starts one if it is due, and `settle` waits for the last.
 * Bins that are still too few for a result are no fault.
 */
export function paceAnalyses() {
  let due = 0;
  let running: Promise<void> = Promise.resolve();
  const faults: unknown[] = [];
  return {
    offer(analyze: () => Promise<void>): void {
      const began = performance.now();
      if (began < due) return;
      due = Infinity;
      running = analyze()
        .catch((error: unknown) => void (error instanceof InputError || faults.push(error)))
        .then(() => {
          due = began + Math.max(PACE.leastMilliseconds, (performance.now() - began) / PACE.part);
        });
    },
    /** Gives a warning if an analysis has failed: the run itself is worth more than its preview. */
    async settle(): Promise<string[]> {
      await running;
      return faults.slice(0, 1).map((fault) => `A result on the way could not be shown: ${String(fault)}`);
    },
  };
}
