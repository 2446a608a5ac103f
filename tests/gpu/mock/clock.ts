/** A turn of the event loop, with Dawn's poll in it, and how late a thread wakes from a nap. In seconds. */
const TURN = 2e-5;
const WAKING = 6e-5;

/** Ends waits as Dawn does: by looking, once in every turn of the event loop, which of them are over. */
function polling(now, onTurn = () => {}) {
  let waits = [];
  function poll() {
    onTurn(Math.min(...waits.map((wait) => wait.time)));
    const time = now();
    for (const wait of waits) if (wait.time <= time) wait.end();
    waits = waits.filter((wait) => wait.time > time);
    if (waits.length > 0) setImmediate(poll);
  }
  return (time) => new Promise((end) => waits.push({ time, end }) === 1 && setImmediate(poll));
}

/** The machine's clock. The host's work takes the time that it really takes. */
export function realClock() {
  const now = () => performance.now() / 1000;
  return { isReal: true, now, spend() {}, at: polling(now), restore() {} };
}

/**
 * Replaces `performance.now` by a clock that only turns of the event loop, naps and `spend` advance. If it
 * `jumps`, a turn goes straight to the end of the next wait, as for a host that does not poll.
 */
export function virtualClock({ jumps = false } = {}) {
  let seconds = 0;
  const spend = (more) => void (seconds += more);
  const { wait } = Atomics;
  // A spy would keep millions of calls.
  performance.now = () => 1000 * seconds;
  Atomics.wait = (_array, _index, _value, milliseconds) => (spend(milliseconds / 1000 + WAKING), 'timed-out');
  const now = () => seconds;
  return {
    isReal: false,
    now,
    spend,
    at: polling(now, (next) => (jumps ? (seconds = Math.max(seconds, next)) : spend(TURN))),
    restore() {
      delete performance.now;
      Atomics.wait = wait;
    },
  };
}
