import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { MergedTask, StoredBins } from '@magnon/campaign';
import { originWarnings } from '@magnon/driver';
import { InputError } from '@magnon/lattice';
import { isCustom } from '../cell.js';
import { simulations } from '../commands/simulations.js';
import { partialWarning, printResult, type Document } from '../document.js';
import type { Options, RawOptions } from '../flags/flag.js';
import type { outputFlags } from '../flags/sampling.js';
import { saveOutput } from '../output.js';
import { autoResampler } from '../resampler.js';
import { findJobFile, loadJob, type LoadedJob } from './load.js';
import { binsOf, describeResults, jobDocument } from './summary.js';
import { taskOf, type CommandTask } from './task.js';

export interface Results {
  readonly job: Pick<LoadedJob, 'path' | 'scanned' | 'warnings'> & Partial<LoadedJob>;
  readonly tasks: readonly MergedTask<CommandTask>[];
}

export async function analyzeJob(job: LoadedJob): Promise<Results> {
  const { mergeJob } = await import('@magnon/campaign');
  return { job, tasks: await mergeJob(job, { resampler: autoResampler }) };
}

/** Whether a path is a folder written by `--out`, or its file of bins, rather than a job. */
export const holdsBins = (path: string): boolean =>
  path.endsWith('.magnon') || (findJobFile(path) === path && isFolder(path));

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** Analyzes the stored bins of a job file, or of a folder written by `--out`. It writes nothing. */
export async function analyzeStored(path: string, changes: RawOptions = {}): Promise<Results> {
  if (!holdsBins(path) && Object.keys(changes).length > 0)
    throw new InputError('To analyze a job in another way, change the key in its file.');
  if (!holdsBins(path)) return analyzeJob(await loadJob(path));
  const stored = (await import('@magnon/campaign')).readBins(path);
  const tasks = [];
  for (const bins of stored) tasks.push(await analyzeBins(bins, path, changes));
  const varies = (key: string) => new Set(stored.map(({ parameters }) => String(parameters[key]))).size > 1;
  return {
    job: { path, scanned: Object.keys(stored[0]?.parameters ?? {}).filter(varies), warnings: [] },
    tasks,
  };
}

/** The document that `magnon merge --json` prints. */
export async function mergedDocument(path: string): Promise<Document> {
  const { job, tasks } = await analyzeStored(path);
  return jobDocument('merge', job, tasks);
}

async function analyzeBins(
  { command, parameters, cell, progress = 1, origin, notes, records }: StoredBins,
  folder: string,
  changes: RawOptions,
): Promise<MergedTask<CommandTask>> {
  const simulation = simulations.find(({ name }) => name === command);
  if (!simulation)
    throw new InputError(`${folder} holds bins of "${command}", which this magnon does not have.`);
  const raw = Object.entries(parameters).map(([key, value]) => [key, [value].flat().map(String)]);
  // The bins hold their lattice, whatever has become of its file.
  const source = (isCustom(parameters) && records.at(0)?.spec.task.model.cell) || process.cwd();
  const taskWith = async (given: RawOptions) => {
    const task = await taskOf(simulation, { ...Object.fromEntries(raw), ...given }, source);
    return { ...task, cell: cell ?? task.cell };
  };
  const [original, task] = [await taskWith({}), await taskWith(changes)];
  const foreign = Object.keys(changes).find((key) => !(key in simulation.flags));
  if (foreign) throw new InputError(`--${foreign} does not apply to the bins of "${command}".`);
  if (!isDeepStrictEqual(original.identity, task.identity))
    throw new InputError(
      `The bins in ${folder} cannot serve --method ${changes.method}, which samples other data.`,
    );
  const state = progress < 1 ? 'sampling' : 'done';
  const known = { task, folder, state, progress, running: false, records, notes, origin } as const;
  const early = [...partialWarning(progress), ...originWarnings(origin)];
  if (records.length === 0 || records.some(({ sweeps }) => sweeps === 0))
    return { ...known, warnings: early };
  try {
    const result = await task.method.analyze(records, notes, { resampler: autoResampler });
    return { ...known, result, warnings: [...early, ...result.warnings] };
  } catch (error) {
    if (!(error instanceof InputError) || state === 'done') throw error;
    return { ...known, warnings: [...early, `There is no result. ${error.message}`] };
  }
}

/** Prints results, and then stores them: in a job's data folder, and with bins and a report in the `out` folder. */
export async function publish(
  command: string,
  { job, tasks }: Results,
  { json = job.options?.json, out = outOf(job) }: Options<typeof outputFlags>,
): Promise<void> {
  const document = jobDocument(command, job, tasks);
  printResult(document, describeResults(job, tasks), json);
  const { writeResult } = await import('@magnon/campaign');
  if (job.directory && existsSync(job.directory)) await writeResult(job.directory, document);
  if (out !== undefined) await saveOutput(out, document, binsOf(tasks));
}

export const outOf = ({ options, base = '' }: Partial<LoadedJob>): string | undefined =>
  options?.out === undefined ? undefined : resolve(base, options.out);
