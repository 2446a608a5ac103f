import { existsSync, readFileSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { errorAt, tooLarge, type Files, type UserFile } from './file.js';

/** A file on the disk. */
export const diskFile = (path: string): UserFile => ({
  path,
  bytes: (maxBytes) => readBytes(path, maxBytes),
});

/** The files on the disk, with relative paths that start in a folder. */
export function diskFiles(folder = '.'): Files {
  const pathOf = (name: string) => (isAbsolute(name) || folder === '.' ? name : join(folder, name));
  return { has: (name) => existsSync(pathOf(name)), open: (name) => diskFile(pathOf(name)) };
}

const REASONS: Record<string, string> = {
  ENOENT: 'There is no such file.',
  ENOTDIR: 'There is no such file.',
  EISDIR: 'This is a folder, not a file.',
  EACCES: 'There is no permission to read this file.',
};

/** A pipe without a name, such as a shell's `<(…)`, gives its bytes only once, and a lattice file is read several times. */
const piped = new Map<string, Buffer>();

function readBytes(path: string, maxBytes: number): Buffer {
  try {
    const status = statSync(path);
    if (status.isCharacterDevice()) throw errorAt(path, undefined, 'This is a device, not a file.');
    // A pipe has no size until it has been read.
    const bytes = status.size > maxBytes ? undefined : (piped.get(path) ?? readFileSync(path));
    if (bytes && status.isFIFO() && /^\/(dev|proc)\//.test(path)) piped.set(path, bytes);
    if (bytes && bytes.length <= maxBytes) return bytes;
    throw tooLarge(path, bytes?.length ?? status.size, maxBytes);
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''];
    throw reason ? errorAt(path, undefined, reason) : error;
  }
}
