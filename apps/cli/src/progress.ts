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
  bar.start(STEPS, 0, { stage: 'starting' });
  return {
    update(stage, fraction) {
      bar.update(Math.floor(STEPS * fraction), { stage });
      if (process.stderr.isTTY || performance.now() - logged < LOG_EVERY_MILLISECONDS) return;
      logged = performance.now();
      process.stderr.write(
        `${stage}: ${Math.floor(100 * fraction)}% after ${Math.round((logged - began) / 1000)} s\n`,
      );
    },
    stop: () => bar.stop(),
  };
}
