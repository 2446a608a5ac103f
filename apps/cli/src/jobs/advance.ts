import type { Job } from '@magnon/campaign';
import { parameter, processParameters, types, type Values } from '@magnon/definition';
import { InputError } from '@magnon/lattice';
import { ExitStatus, pathArgument } from '../command.js';
import { withEngines } from '../engines.js';
import { showProgress } from '../progress.js';
import { listenForStop } from '../signals.js';

function readShard(text: string): { index: number; count: number } {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`"${text}" is not a shard. Write I/N with I from 1 to N, as in 2/8.`);
}

export const jobArgument = pathArgument(
  'a TOML file whose keys are flags; its data live beside it in JOB.data',
);

export const runParameters = {
  ...processParameters,
  time: parameter(types.duration, 'stop with a checkpoint before this much time has passed, and exit with 3'),
  shard: parameter(types.custom('<I/N>', readShard), 'do only part I of N, counted from 1'),
};

/** Runs a job or a shard until it is done, the time is up or a signal comes. Messages go to stderr. */
export async function advanceJob(
  job: Job,
  options: Partial<Values<typeof runParameters>>,
): Promise<ExitStatus> {
  // Schedulers repeat their signals, so only a second Ctrl-C gives up the checkpoint.
  const { stop, release } = listenForStop('writing a checkpoint', ['SIGINT']);
  const { runJob } = await import('@magnon/campaign');
  const { chains, budget } = job.tasks[0].settings;
  const seconds = job.tasks.reduce(
    (sum, { settings }) => sum + ('seconds' in settings.budget ? settings.budget.seconds : Infinity),
    0,
  );
  const workload = { chains, ...budget, time: Math.min(seconds, options.time ?? Infinity) };
  const warned = new Set<string>();
  const { stopped, failures } = await withEngines({ ...options, ...workload }, (engines) => {
    const progress = showProgress();
    return runJob(job, {
      ...engines,
      shard: options.shard,
      limitSeconds: options.time && options.time - process.uptime(),
      checkpointSeconds: options.checkpointInterval,
      signal: stop,
      onProgress: progress.update,
      onWarning(message) {
        if (!warned.has(message)) process.stderr.write(`warning: ${message}\n`);
        warned.add(message);
      },
    }).finally(progress.stop);
  }).finally(release);
  for (const { task, message } of failures)
    process.stderr.write(`error: ${task.name ?? JSON.stringify(task.parameters)}: ${message}\n`);
  if (stopped) process.stderr.write('Stopped with a checkpoint. Repeat the command to go on.\n');
  if (stopped) return ExitStatus.stopped;
  return failures.length > 0 ? ExitStatus.badInput : ExitStatus.done;
}
