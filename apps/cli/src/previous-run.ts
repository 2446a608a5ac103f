import { existsSync, mkdirSync, realpathSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Document } from '@magnon/definition';
import { attempt } from '@magnon/lattice';
import { reportFiles } from './report.js';

const DATA = ['bins.magnon', 'bins.previous.magnon', 'bins.next.magnon', 'result.json'];
const EXPORT = 'export';

/** What the documents of `run`, `merge` and `reproduce` tell of a task. */
interface ListedTask {
  /** In a job's data, or else the folder that was merged. */
  readonly folder: string;
  readonly runs: readonly { readonly chains: number; readonly sweeps: number }[];
}

const tasksOf = (document: object): readonly ListedTask[] | undefined =>
  (document as { tasks?: ListedTask[] }).tasks;

/**
 * Moves the run that a folder holds into a new subfolder, and says so, unless `document` is that run or a later state
 * of it. Files that are not the run's stay.
 */
export async function makeRoomFor(directory: string, document?: Document): Promise<void> {
  const data = DATA.filter((name) => existsSync(join(directory, name)));
  if (data.length === 0 || (document && (await continues(directory, document)))) return;
  const exported = existsSync(join(directory, EXPORT, 'results.csv')) ? [EXPORT] : [];
  const folder = newSubfolder(directory);
  // The data go last, so that a move which is cut short is taken up again.
  for (const name of [...reportFiles(directory), ...exported, ...data]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    renameSync(join(directory, name), join(folder, name));
  }
  process.stderr.write(`note: ${directory} held another run, which is now in ${folder}.\n`);
}

function newSubfolder(directory: string): string {
  for (let number = 1; ; number++) {
    const folder = join(directory, `previous-${number}`);
    // Only the process that made a folder is given its path.
    if (!existsSync(folder) && mkdirSync(folder, { recursive: true })) return folder;
  }
}

/** Whether all that the folder's result rests on is still there once `document` has replaced it. */
async function continues(directory: string, document: Document): Promise<boolean> {
  const tasks = tasksOf(document) ?? [];
  const own = [directory, join(directory, 'bins.magnon')];
  if (tasks.some(({ folder }) => own.some((path) => isSameFile(folder, path)))) return true;
  const { readResult } = await import('@magnon/campaign');
  const stored: Document | undefined = attempt(() => readResult(join(directory, 'result.json')));
  if (JSON.stringify(stored) === JSON.stringify(document)) return true;

  const earlier = stored && tasksOf(stored);
  const home = tasks.length > 0 ? dirname(tasks[0].folder) : '';
  if (!earlier || basename(home) !== 'tasks') return false;
  return earlier.every((task) => {
    // A task's folder is named after its physics. One that the job no longer lists stays among its data.
    const name = task.folder.split(/[\\/]/).pop() ?? '';
    const now = tasks.find(({ folder }) => basename(folder) === name);
    return now ? samplesOf(now) >= samplesOf(task) : samplesOf(task) === 0 || existsSync(join(home, name));
  });
}

const samplesOf = ({ runs }: ListedTask): number =>
  runs.reduce((sum, { chains, sweeps }) => sum + chains * sweeps, 0);

const isSameFile = (left: string, right: string): boolean =>
  existsSync(left) && existsSync(right) && realpathSync(left) === realpathSync(right);
