import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { LoadedJob, StoredResults } from '@magnon/campaign';
import {
  binsOf,
  jobDocument,
  labelOf,
  outputParameters,
  parameter,
  types,
  type Definition,
  type JobHeading,
  type TaskState,
  type Values,
} from '@magnon/definition';
import { formatTable } from '@magnon/report/text';
import { saveOutput } from '../output.js';
import { printDescribed, printResult } from '../print.js';

/** How the results of a job are shown and stored. */
export const publishParameters = {
  details: parameter(types.toggle, 'print each task of a scan in full, above the table'),
  ...outputParameters,
};

/** Prints results, and then stores them: in a job's data folder, and with bins and a report in the `out` folder. */
export async function publish(
  command: string,
  { job, tasks }: StoredResults,
  definitions: readonly Definition[],
  { json = job.options?.json, out = outOf(job), details }: Partial<Values<typeof publishParameters>>,
): Promise<void> {
  const document = jobDocument(command, job, tasks);
  printDescribed(document, definitions, { json, details });
  const { writeResult } = await import('@magnon/campaign');
  if (job.directory && existsSync(job.directory)) await writeResult(job.directory, document);
  if (out !== undefined) await saveOutput(out, document, definitions, binsOf(tasks));
}

export const outOf = ({ options, base = '' }: Partial<LoadedJob>): string | undefined =>
  options?.out === undefined ? undefined : resolve(base, options.out);

/** Prints how far each task is. */
export function printStatus(
  command: string,
  job: JobHeading,
  tasks: readonly TaskState[],
  json?: boolean,
): void {
  const rows = tasks.map((task) => {
    const { state, progress, running, records } = task;
    const measurements = records.reduce((sum, { spec, sweeps }) => sum + spec.chains * sweeps, 0);
    const seconds = records.reduce((sum, record) => sum + record.seconds, 0);
    const activity = running && state !== 'done' ? 'running' : '';
    return [
      labelOf(job, task),
      state,
      `${Math.floor(100 * progress)}%`,
      measurements,
      seconds.toFixed(1),
      activity,
    ];
  });
  const done = tasks.filter(({ state }) => state === 'done').length;
  const table = formatTable(['Task', 'State', 'Progress', 'Measurements', 'Seconds', ''], rows);
  printResult(
    jobDocument(command, job, tasks),
    `${table}\n\n${done} of ${tasks.length} done, as of the last checkpoints.`,
    json,
  );
}
