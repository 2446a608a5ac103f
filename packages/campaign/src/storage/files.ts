import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { link, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, writeError } from './errors.js';

export interface CommitOptions {
  /** Where the file is put together, on the same file system. Default: beside it. */
  readonly staging?: string;
  /** Leaves a file that is there already, so that the first of several writers wins. */
  readonly keepExisting?: boolean;
}

const WRITE_BYTES = 2 ** 22;

/** Writes a file in one atomic step: after a crash at any moment it is either whole or as it was. */
export async function commitFile(
  path: string,
  chunks: Iterable<Uint8Array>,
  { staging = dirname(path), keepExisting = false }: CommitOptions = {},
): Promise<void> {
  const draft = join(staging, `.${randomBytes(8).toString('hex')}.tmp`);
  try {
    const file = await open(draft, 'wx');
    try {
      // Unlike `write`, this goes on after a short write, and so reports a full disk.
      for (const bytes of gather(chunks)) await file.writeFile(bytes);
      await file.sync();
    } finally {
      await file.close();
    }
    await (keepExisting ? linkIfAbsent(draft, path) : rename(draft, path));
    await syncFolder(dirname(path));
  } catch (error) {
    throw writeError(path, error);
  } finally {
    await rm(draft, { force: true }).catch(() => {});
  }
}

function* gather(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let waiting: Uint8Array[] = [];
  let bytes = 0;
  for (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes < WRITE_BYTES) waiting.push(chunk);
    else {
      // The last chunk may be long, and is not worth copying.
      yield* [Buffer.concat(waiting), chunk];
      [waiting, bytes] = [[], 0];
    }
  }
  yield Buffer.concat(waiting);
}

async function linkIfAbsent(draft: string, path: string): Promise<void> {
  try {
    await link(draft, path);
  } catch {
    // Either another writer came first, or the file system has no hard links.
    if (!existsSync(path)) await rename(draft, path);
  }
}

/** Makes a new name survive a power cut, on the systems that can. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw writeError(path, error);
  }
}

/** The names in a folder, in order; none if it does not exist. */
export function listFolder(path: string): string[] {
  try {
    return readdirSync(path).sort();
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return [];
    throw error;
  }
}
