import { join, parse, resolve } from 'node:path';
import { InputError } from '@magnon/lattice';

/** An array of shards, and a merge that waits for them. */
export interface SlurmRequest {
  /** The job's data folder. Scripts and logs go into `slurm/` there. */
  readonly directory: string;
  readonly shards: number;
  /** The program and arguments that run the job; `--shard I/N` is added. It must exit with 3 when stopped by SIGUSR2. */
  readonly run: readonly string[];
  /** The program and arguments that merge it. */
  readonly merge: readonly string[];
  readonly partition?: string;
  /** That of the merge. Default: `partition`, or the site's own if the shards ask for GPUs, which the merge does not. */
  readonly mergePartition?: string;
  /** The time limit of a shard. One that reaches it takes a checkpoint and queues itself again. */
  readonly seconds?: number;
  /** Cores per shard. */
  readonly cpus?: number;
  /** GPUs per shard: a number, or a type and a number as in `a100:1`. */
  readonly gpus?: string;
  /** More options of `sbatch`, each as on an `#SBATCH` line. */
  readonly options?: readonly string[];
}

/** A script for `sbatch`, and where it belongs. */
export interface SlurmScript {
  readonly path: string;
  readonly text: string;
}

const MAX_SHARDS = 10_000;
/** The warning comes a tenth of the limit ahead, within these bounds. Slurm may send it up to a minute earlier. */
const WARNING_SECONDS = { least: 15, most: 300 };
/** Resources that the merge, which is one short process, does not need. */
const ARRAY_ONLY = /^(--(gres|gpu|cpus-per|mem-per-gpu|ntasks-per-gpu|array|exclusive|signal)|-[Gac])/;

/** Options that tie a job to the array's nodes. */
const PLACEMENT = /^(--(partition|qos|constraint|prefer|reservation|nodelist)|-[pqCw])/;
const GPU_OPTION = /^(--gres[= ].*gpu|--gpus|-G)/;
/** Another partition may allow less time than the array's, and a merge needs minutes. */
const LONGEST_MERGE_SECONDS = 3600;

/** A line may hold several options. */
const splitOptions = (line: string): string[] => line.split(/\s+(?=-)/);

/** Whether the merge goes elsewhere than the array. Sites refuse, or bill, a job on GPU nodes that asks for no GPU. */
export const mergesElsewhere = ({ mergePartition, gpus, options = [] }: SlurmRequest): boolean =>
  mergePartition !== undefined ||
  gpus !== undefined ||
  options.flatMap(splitOptions).some((option) => GPU_OPTION.test(option));

const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** sbatch reads its own lines: it knows quotes and backslashes, but no variables. */
const quotedForSbatch = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `"${word.replace(/["\\]/g, '\\$&')}"`;

/** The two batch scripts. It writes nothing. */
export function slurmScripts(request: SlurmRequest): { run: SlurmScript; merge: SlurmScript } {
  const { shards, partition, mergePartition, seconds, cpus, gpus, options = [] } = request;
  const folder = resolve(request.directory, 'slurm');
  check(request, folder);
  const name = parse(resolve(request.directory)).name.replace(/[^\w.-]+/g, '_');
  const header = (
    title: string,
    log: string,
    partition: string | undefined,
    seconds: number | undefined,
    own: readonly (string | false)[],
  ) =>
    [
      `--job-name=${title}`,
      `--output=${quotedForSbatch(join(folder.replaceAll('%', '%%'), log))}`,
      '--open-mode=append',
      partition !== undefined && `--partition=${quotedForSbatch(partition)}`,
      seconds !== undefined && `--time=${slurmTime(seconds)}`,
      ...own,
    ]
      .filter((option) => option !== false)
      .reduce((text, option) => `${text}#SBATCH ${option}\n`, '#!/bin/bash\n');
  const { least, most } = WARNING_SECONDS;
  const warning = Math.round(Math.min(most, Math.max(least, (seconds ?? Infinity) / 10)));
  const array = header(name, 'shard-%a.log', partition, seconds, [
    `--array=1-${shards}`,
    cpus !== undefined && `--cpus-per-task=${cpus}`,
    gpus !== undefined && `--gres=gpu:${gpus}`,
    `--signal=B:USR2@${warning}`,
    '--requeue',
    ...options,
  ]);
  const isElsewhere = mergesElsewhere(request);
  const suitsMerge = (option: string) => !ARRAY_ONLY.test(option) && !(isElsewhere && PLACEMENT.test(option));
  const merge = header(
    `${name}-merge`,
    'merge.log',
    isElsewhere ? mergePartition : partition,
    isElsewhere && seconds ? Math.min(seconds, LONGEST_MERGE_SECONDS) : seconds,
    options.map((line) => splitOptions(line).filter(suitsMerge).join(' ') || false),
  );
  return {
    run: { path: join(folder, 'run.sh'), text: array + runBody(request) },
    merge: {
      path: join(folder, 'merge.sh'),
      text: `${merge}\nexec ${request.merge.map(quoted).join(' ')}\n`,
    },
  };
}

const runBody = ({ run, shards }: SlurmRequest): string => `
# Slurm sends USR2 ahead of the time limit, and TERM when it cancels, preempts or requeues the job.
trap 'warned=1; kill -USR2 "$child"' USR2
trap 'ended=1; kill -TERM "$child"' TERM
warned= ended=
${run.map(quoted).join(' ')} --shard "$SLURM_ARRAY_TASK_ID/${shards}" &
child=$!

# A signal interrupts the wait, so wait again until the checkpoint is written.
while kill -0 "$child" 2>/dev/null; do wait "$child"; done
wait "$child"
status=$?

# 3 is a stop with a checkpoint; above 128, the warning came before the run had begun.
if [[ $warned && ! $ended ]] && ((status == 3 || status > 128)); then
  scontrol requeue "\${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
`;

function check(
  { shards, partition, mergePartition, gpus, options = [] }: SlurmRequest,
  folder: string,
): void {
  if (!Number.isInteger(shards) || shards < 1 || shards > MAX_SHARDS)
    throw new InputError(`The number of shards must be from 1 to ${MAX_SHARDS}, but is ${shards}.`);
  if (/[\\\r\n]/.test(folder))
    throw new InputError(`Slurm cannot write logs to a path with a backslash or a line break: ${folder}`);
  if (gpus !== undefined && !/^([\w.-]+:)?[1-9]\d*$/.test(gpus))
    throw new InputError(`"${gpus}" is not a number of GPUs. Write 1, or a type and a number as in a100:1.`);
  const spaced = [partition, mergePartition].find((name) => /\s/.test(name ?? ''));
  if (spaced) throw new InputError(`"${spaced}" is not the name of a partition.`);
  const wrong = options.find((option) => !/^-[^\r\n]+$/.test(option));
  if (wrong !== undefined)
    throw new InputError(
      `${JSON.stringify(wrong)} is not an option of sbatch, which is one line such as --mem=4G.`,
    );
}

function slurmTime(seconds: number): string {
  const whole = Math.ceil(seconds);
  const clock = [(whole / 3600) % 24, (whole / 60) % 60, whole % 60];
  return `${Math.floor(whole / 86400)}-${clock.map((count) => String(Math.floor(count)).padStart(2, '0')).join(':')}`;
}
