import type { MergedTask, StoredBins } from '@magnon/campaign';
import { joinOrigins } from '@magnon/driver';
import { deviceFields, documentOf, summarizeRuns } from '../document.js';
import { formatTable } from '../table.js';
import type { LoadedJob } from './load.js';
import type { CommandTask } from './task.js';

type Merged = MergedTask<CommandTask>;
type Named = Pick<LoadedJob, 'path' | 'scanned' | 'warnings'>;

/** What tells a task from the others of its job. */
const labelOf = ({ scanned }: Named, { task }: Merged): string =>
  scanned.map((key) => `${key} = ${task.parameters[key]}`).join(', ') || task.command;

function parametersOf({ task, state, records }: Merged): CommandTask['parameters'] {
  const counts = new Set(records.map(({ spec }) => spec.chains));
  return state === 'done' && counts.size === 1
    ? { ...task.parameters, chains: [...counts][0] }
    : task.parameters;
}

/** The JSON of `run`, `status` and `merge`. */
export const jobDocument = (command: string, job: Named, tasks: readonly Merged[]) =>
  documentOf(
    command,
    { job: job.path },
    {
      ...(tasks.some(({ state }) => state !== 'done') && { partial: true }),
      ...deviceFields(joinOrigins(tasks.map(({ origin }) => origin))),
      tasks: tasks.map((merged) => {
        const { task, state, progress, running, folder, result, records, warnings } = merged;
        const about = {
          command: task.command,
          parameters: parametersOf(merged),
          cell: task.cell,
          state,
          ...(state !== 'done' && { partial: true }),
          progress,
          running,
          folder,
        };
        return {
          ...about,
          ...result,
          ...deviceFields(merged.origin),
          runs: summarizeRuns(records),
          warnings,
        };
      }),
      warnings: [
        ...job.warnings,
        ...tasks.flatMap((merged) =>
          merged.warnings.map((warning) =>
            tasks.length > 1 ? `${labelOf(job, merged)}: ${warning}` : warning,
          ),
        ),
      ],
    },
  );

/** The bins of the tasks that have any. */
export const binsOf = (tasks: readonly Merged[]): StoredBins[] =>
  tasks
    .filter(({ records }) => records.some(({ sweeps }) => sweeps > 0))
    .map((merged) => ({
      command: merged.task.command,
      parameters: parametersOf(merged),
      cell: merged.task.cell,
      progress: merged.progress,
      origin: merged.origin,
      notes: merged.notes,
      records: merged.records,
    }));

const percent = ({ progress }: Merged): string => `${Math.floor(100 * progress)}%`;

export function describeStatus(job: Named, tasks: readonly Merged[]): string {
  const rows = tasks.map((merged) => {
    const { state, running, records } = merged;
    const measurements = records.reduce((sum, { spec, sweeps }) => sum + spec.chains * sweeps, 0);
    const seconds = records.reduce((sum, record) => sum + record.seconds, 0);
    const activity = running && state !== 'done' ? 'running' : '';
    return [labelOf(job, merged), state, percent(merged), measurements, seconds.toFixed(1), activity];
  });
  const done = tasks.filter(({ state }) => state === 'done').length;
  const table = formatTable(['Task', 'State', 'Progress', 'Measurements', 'Seconds', ''], rows);
  return `${table}\n\n${done} of ${tasks.length} done, as of the last checkpoints.`;
}

export const describeResults = (job: Named, tasks: readonly Merged[]): string =>
  tasks
    .map((merged) => {
      const { task, state, result } = merged;
      const title = `${labelOf(job, merged)}${state === 'done' ? '' : ` (${state}, ${percent(merged)})`}`;
      return `== ${title} ==\n${result ? task.describe(result).trimEnd() : 'No result yet.'}`;
    })
    .join('\n\n');
