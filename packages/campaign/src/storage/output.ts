import { existsSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TaskBins } from '@magnon/definition';
import { errorAt, readResult as readResultFile, type ResultDocument } from '@magnon/readers';
import { diskFile } from '@magnon/readers/node';
import { dataDirectoryOf } from '../job/job.js';
import { commitFile, makeFolder } from './files.js';
import { decodeRuns, encodeRuns } from './records.js';

/** All that is needed to analyze a task again: `method.analyze(records, notes)`. */
export interface StoredBins extends Omit<TaskBins, 'progress'> {
  /** The part of the budget that was spent. Default 1. */
  readonly progress?: number;
}

export type { ResultDocument };

/** Writes `result.json` into a folder. */
export async function writeResult(directory: string, document: ResultDocument): Promise<void> {
  makeFolder(directory);
  await commitFile(join(directory, 'result.json'), [
    Buffer.from(`${JSON.stringify(document, undefined, 2)}\n`),
  ]);
}

/** The result in a JSON file, in a folder written by `writeResult`, or in the data folder of a job file. */
export function readResult(path: string): ResultDocument {
  const folder = /\.toml$/i.test(path) ? dataDirectoryOf(path) : path;
  const isFolder = folder !== path || statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? join(folder, 'result.json') : path;
  if (isFolder && !existsSync(file))
    throw errorAt(folder, undefined, 'There is no result.json here. `--out` and `magnon merge` write it.');
  return readResultFile(diskFile(file));
}

/** Writes `bins.magnon` into a folder. The file that it replaces stays as `bins.previous.magnon`. */
export async function writeBins(directory: string, tasks: readonly StoredBins[]): Promise<void> {
  makeFolder(directory);
  const header = {
    // The runs hold a graph already.
    tasks: tasks.map(({ records, ...rest }) => ({
      ...rest,
      ...('edges' in (rest.cell ?? {}) && { cell: undefined }),
      runs: records.length,
    })),
  };
  const runs = tasks.flatMap(({ records }) => records.map((record) => ({ record, snapshot: [] })));
  const [next, path] = ['bins.next.magnon', 'bins.magnon'].map((name) => join(directory, name));
  await commitFile(next, encodeRuns('bins', header, runs));
  if (existsSync(path)) renameSync(path, join(directory, 'bins.previous.magnon'));
  renameSync(next, path);
}

/** The tasks in a file written by `writeBins`, or in its folder. */
export function readBins(path: string): StoredBins[] {
  const file = /\.magnon$/.test(path) ? path : join(path, 'bins.magnon');
  if (!existsSync(file))
    throw errorAt(
      path,
      undefined,
      'There are no bins here. Give a job file, or a folder written by `--out`.',
    );
  const { header, runs } = decodeRuns(file, 'bins');
  const { tasks } = header as { tasks: (Omit<StoredBins, 'records'> & { runs: number })[] };
  let at = 0;
  return tasks.map(({ runs: count, ...rest }) => ({
    ...rest,
    records: runs.slice(at, (at += count)).map(({ record }) => record),
  }));
}
