import { accessSync, constants, mkdirSync } from 'node:fs';
import type { StoredBins } from '@magnon/campaign';
import { InputError } from '@magnon/lattice';
import type { Document } from './document.js';
import { writeReport } from './report.js';

/** Makes the folder for `--out`, so that a path that cannot be used is refused before any work. */
export function prepareOutput(directory: string): void {
  try {
    mkdirSync(directory, { recursive: true });
    accessSync(directory, constants.W_OK);
  } catch (error) {
    throw new InputError(`--out: "${directory}" cannot be used as a folder (${(error as Error).message}).`);
  }
}

/** What `--out` stores, the most precious first: the bins, the result and the report. */
export async function saveOutput(
  directory: string,
  document: Document,
  tasks: readonly StoredBins[] = [],
): Promise<void> {
  const { writeBins, writeResult } = await import('@magnon/campaign');
  if (tasks.length > 0) await writeBins(directory, tasks);
  await writeResult(directory, document);
  await writeReport(document, directory);
}
