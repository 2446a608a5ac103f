import type { Job } from '@magnon/campaign';
import { ExitStatus } from '../command.js';
import { withEngines } from '../engines.js';
import { showProgress } from '../progress.js';
import type { RunOptions } from './flags.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGUSR2'] as const;

/** Runs a job or a shard until it is done, the time is up or a signal comes. Messages go to stderr. */
export async function advanceJob(job: Job, options: RunOptions): Promise<ExitStatus> {
  const stop = new AbortController();
  let interrupts = 0;
  const onSignal = (signal: string) => {
    // Schedulers and wrappers repeat their signals, so only a second Ctrl-C gives up the checkpoint.
    if (signal === 'SIGINT' && process.stderr.isTTY && ++interrupts > 1) process.exit(ExitStatus.failed);
    if (!stop.signal.aborted) process.stderr.write(`\n${signal}: writing a checkpoint.\n`);
    stop.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);

  const { runJob } = await import('@magnon/campaign');
  const { chains, budget } = job.tasks[0].settings;
  const warned = new Set<string>();
  const { stopped, failures } = await withEngines({ ...options, chains, ...budget }, (engines) => {
    const progress = showProgress();
    return runJob(job, {
      ...engines,
      shard: options.shard,
      limitSeconds: options.time && options.time - process.uptime(),
      checkpointSeconds: options.checkpointInterval,
      signal: stop.signal,
      onProgress: progress.update,
      onWarning(message) {
        if (!warned.has(message)) process.stderr.write(`warning: ${message}\n`);
        warned.add(message);
      },
    }).finally(progress.stop);
  });
  // A stopped run has only its status left to print, and must exit with 3 even if the signal comes again.
  if (!stopped) for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  for (const { task, message } of failures)
    process.stderr.write(`error: ${task.name ?? JSON.stringify(task.parameters)}: ${message}\n`);
  if (stopped) process.stderr.write('Stopped with a checkpoint. Repeat the command to go on.\n');
  if (stopped) return ExitStatus.stopped;
  return failures.length > 0 ? ExitStatus.badInput : ExitStatus.done;
}
