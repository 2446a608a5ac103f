import { SingleBar } from 'cli-progress';

export interface Progress {
  update(stage: string, fraction: number): void;
  stop(): void;
}

const STEPS = 1000;
/** A log file gets a line this often, in place of a bar that redraws itself. */
const LOG_EVERY_MILLISECONDS = 10_000;

/** A progress bar on stderr. */
export function showProgress(): Progress {
  const bar = new SingleBar({
    stream: process.stderr,
    format: '{bar} {percentage}%  {stage}  {duration_formatted}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
  });
  const began = performance.now();
  let logged = began;
  let latest = 'starting: 0%';
  function log(): void {
    if (process.stderr.isTTY || performance.now() - logged < LOG_EVERY_MILLISECONDS) return;
    logged = performance.now();
    process.stderr.write(`${latest} after ${Math.round((logged - began) / 1000)} s\n`);
  }
  // A pilot or another program may work for long between two updates.
  const timer = setInterval(log, 1000).unref();
  bar.start(STEPS, 0, { stage: 'starting' });
  return {
    update(stage, fraction) {
      bar.update(Math.floor(STEPS * fraction), { stage });
      latest = `${stage}: ${Math.floor(100 * fraction)}%`;
      log();
    },
    stop() {
      clearInterval(timer);
      bar.stop();
    },
  };
}
