import type { ReplayedChains } from '../chains.js';

/** Calls shorter than this are not slowed at all. */
const PROMPT_MILLISECONDS = 20;
/** The next submission is already queued, so noticing the end of one this much later leaves no gap on the device. */
const NAP_MILLISECONDS = 1;

/** Dawn polls in every turn of the event loop while it waits, which takes a whole core. A nap per turn frees it. */
export const withNaps = (chains: ReplayedChains): ReplayedChains => ({
  replayNext: () => chains.replayNext(),
  thermalize: (sweeps, signal) => napDuring(chains.thermalize(sweeps, signal)),
  sample: (binSweeps, signal) => napDuring(chains.sample(binSweeps, signal)),
  snapshot: () => chains.snapshot(),
  dispose: () => chains.dispose(),
});

/** Naps until one call has ended. */
export function napDuring<Value>(call: Promise<Value>): Promise<Value> {
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  const began = performance.now();
  let turn = setImmediate(function nap() {
    if (performance.now() - began > PROMPT_MILLISECONDS) Atomics.wait(neverSet, 0, 0, NAP_MILLISECONDS);
    turn = setImmediate(nap);
  });
  return call.finally(() => clearImmediate(turn));
}
