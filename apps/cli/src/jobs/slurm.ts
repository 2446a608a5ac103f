import { join } from 'node:path';
import type { Job } from '@magnon/campaign';
import {
  documentOf,
  outputParameters,
  parameter,
  processParameters,
  types,
  wordsOf,
  type PreparedTask,
  type Values,
} from '@magnon/definition';
import { ExitStatus } from '../command.js';
import { printResult } from '../print.js';

export const slurmParameters = {
  shards: parameter(types.integer(1), 'the size of the array', { automatic: 'one per task, up to 100' }),
  partition: parameter(types.text('<name>'), 'the Slurm partition'),
  mergePartition: parameter(types.text('<name>'), 'that of the merge', {
    automatic: "the same, or with GPUs the site's default",
  }),
  time: parameter(types.duration, 'the limit of each shard; one that reaches it is requeued and goes on'),
  gpus: parameter(types.text('<n|type:n>'), 'GPUs per shard, as 1 or a100:1; the engine is then gpu'),
  sbatch: parameter(
    types.repeated(types.text('<option>')),
    'one more sbatch option, as in --sbatch=--account=qmc',
  ),
  ...processParameters,
  threads: { ...processParameters.threads, help: 'cores per shard', automatic: "Slurm's" },
  dryRun: parameter(types.toggle, 'print the scripts, and write and submit nothing'),
  json: outputParameters.json,
};

const MOST_DEFAULT_SHARDS = 100;

/** Submits a job. `run` and `merge` are arguments of `magnon`, with absolute paths. */
export async function submitJob(
  job: Job<PreparedTask>,
  commands: { readonly run: readonly string[]; readonly merge: readonly string[] },
  options: Partial<Values<typeof slurmParameters>>,
): Promise<ExitStatus> {
  const { slurmScripts, submitToSlurm } = await import('@magnon/campaign');
  const { shards = Math.min(job.tasks.length, MOST_DEFAULT_SHARDS), partition, time, gpus, sbatch } = options;
  const { engine = gpus && 'gpu', threads, device, gpuMemory, team, checkpointInterval: interval } = options;
  const passed = { engine, threads, device, gpuMemory, team, checkpointInterval: interval && `${interval}s` };
  // The bundle's launcher looks at the node that it starts on, which is not this one.
  const { MAGNON_BUNDLE: bundle } = process.env;
  const magnon = bundle ? [join(bundle, 'magnon')] : [process.execPath, ...process.execArgv, process.argv[1]];
  const request = {
    directory: job.directory,
    shards,
    run: [...magnon, ...commands.run, ...wordsOf(passed)],
    merge: [...magnon, ...commands.merge],
    partition,
    mergePartition: options.mergePartition,
    seconds: time,
    cpus: threads,
    gpus,
    options: sbatch,
  };
  const scripts = slurmScripts(request);
  const warnings = checkShards(job, shards);
  const jobs = options.dryRun ? undefined : await submitToSlurm(request);
  const parameters = {
    shards,
    partition,
    mergePartition: options.mergePartition,
    time: time && `${time}s`,
    gpus,
    sbatch,
    ...passed,
  };
  const document = documentOf(
    'submit',
    parameters,
    { jobs, scripts, warnings },
    job.tasks.flatMap(({ doubts }) => doubts),
  );
  const text = jobs
    ? `Submitted ${shards} shard(s) as job ${jobs.array}, and their merge as job ${jobs.merge}.\n` +
      `The script is ${scripts.run.path}, and the logs go beside it.`
    : `${scripts.run.text}\n# The merge, submitted with --dependency=afterany on the array:\n\n${scripts.merge.text}`;
  printResult(document, text, options.json);
  return ExitStatus.done;
}

function checkShards({ tasks }: Job, shards: number): string[] {
  const counted = tasks.filter(({ settings }) => 'sweeps' in settings.budget);
  if (shards <= tasks.length || counted.length < tasks.length) return [];
  const chains = counted.reduce((sum, { settings }) => sum + (settings.chains ?? 0), 0);
  return chains >= shards
    ? []
    : [`The job may have too few chains for ${shards} shards to share. Set "chains".`];
}
