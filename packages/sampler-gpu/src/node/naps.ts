/**
 * A nap lasts this part of the time since the device last had news, so a short wait is hardly slowed. The next
 * submission is already queued, so noticing the end of a long one a millisecond late leaves no gap on the device.
 */
const NAP = { part: 0.02, leastMilliseconds: 0.05, mostMilliseconds: 1 };

const neverSet = new Int32Array(new SharedArrayBuffer(4));
let [waits, lastNews] = [0, 0];
let turn: NodeJS.Immediate | undefined;

function nap(): void {
  const milliseconds = Math.min(NAP.mostMilliseconds, NAP.part * (performance.now() - lastNews));
  if (milliseconds >= NAP.leastMilliseconds) Atomics.wait(neverSet, 0, 0, milliseconds);
  turn = setImmediate(nap);
}

/** Dawn polls in every turn of the event loop while it waits, which takes a whole core. A nap per turn frees it. */
export function napDuring<Value>(wait: Promise<Value>): Promise<Value> {
  lastNews = performance.now();
  if (waits++ === 0) turn = setImmediate(nap);
  return wait.finally(() => {
    lastNews = performance.now();
    if (--waits === 0) clearImmediate(turn);
  });
}
