import { accessSync, constants, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { StoredBins } from '@magnon/campaign';
import type { Definition, Document } from '@magnon/definition';
import { InputError } from '@magnon/lattice';
import { makeRoomFor } from './previous-run.js';
import { writeReport } from './report.js';
import { explain } from './system-errors.js';

/** Makes the folder for `--out`, so that a path that cannot be used is refused before any work. */
export function prepareOutput(directory: string): void {
  try {
    mkdirSync(directory, { recursive: true });
    accessSync(directory, constants.W_OK);
  } catch (error) {
    throw new InputError(`--out: "${directory}" cannot be used as a folder (${explain(error)}).`);
  }
}

/** The files that `saveBins` wrote, by their records. Another process may have put its own in their place since. */
const stamps = new WeakMap<StoredBins['records'], string | undefined>();

function stampOf(directory: string): string | undefined {
  const file = statSync(join(directory, 'bins.magnon'), { throwIfNoEntry: false });
  return file && `${file.ino} ${file.mtimeMs}`;
}

/** Stores the bins of a new run ahead of its result. */
export async function saveBins(directory: string, tasks: readonly StoredBins[]): Promise<void> {
  if (tasks.length === 0) return;
  await makeRoomFor(directory);
  await (await import('@magnon/campaign')).writeBins(directory, tasks);
  stamps.set(tasks[0].records, stampOf(directory));
}

/** What `--out` stores, the most precious first: the bins, the result and the report. Another run is moved aside. */
export async function saveOutput(
  directory: string,
  document: Document,
  definitions: readonly Definition[],
  tasks: readonly StoredBins[] = [],
): Promise<void> {
  const { writeBins, writeResult } = await import('@magnon/campaign');
  const stamp = tasks.length > 0 ? stamps.get(tasks[0].records) : undefined;
  if (stamp === undefined || stamp !== stampOf(directory)) {
    await makeRoomFor(directory, document);
    if (tasks.length > 0) await writeBins(directory, tasks);
  }
  await writeResult(directory, document);
  await writeReport(document, directory, { definitions });
}
