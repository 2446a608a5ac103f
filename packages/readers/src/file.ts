import { formatBytes } from '@magnon/engine';
import { InputError } from '@magnon/lattice';

/** A user's file, on a disk or in memory. */
export interface UserFile {
  /** How messages name it. Its extension may tell its format. */
  readonly path: string;
  /** Throws an `InputError` if the file cannot be read, or is larger than this. */
  bytes(maxBytes: number): Uint8Array;
}

/** Where the names of files in parameters lead, such as a folder, or the files that were dropped on a page. */
export interface Files {
  has(name: string): boolean;
  /** A file that is missing throws once it is read. */
  open(name: string): UserFile;
}

/** An error about a place in a user's file. Lines count from 1. */
export const errorAt = (path: string, line: number | undefined, cause: string): InputError =>
  new InputError(`${path}${line === undefined ? '' : `, line ${line}`}: ${cause}`);

export const tooLarge = (path: string, bytes: number, maxBytes: number): InputError =>
  errorAt(path, undefined, `The file has ${formatBytes(bytes)}, but the limit is ${formatBytes(maxBytes)}.`);

/** Files in memory, by their names. */
export function memoryFiles(contents: Readonly<Record<string, string | Uint8Array>> = {}): Files {
  const has = (name: string) => Object.hasOwn(contents, name);
  return {
    has,
    open: (path) => ({
      path,
      bytes(maxBytes) {
        if (!has(path)) throw errorAt(path, undefined, 'There is no such file.');
        const content = contents[path];
        const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
        if (bytes.length > maxBytes) throw tooLarge(path, bytes.length, maxBytes);
        return bytes;
      },
    }),
  };
}

/** These files, with one object for each name, by which what was read from it can be remembered. */
export function openOnce(files: Files): Files {
  const opened = new Map<string, UserFile>();
  return {
    has: (name) => files.has(name),
    open(name) {
      const file = opened.get(name) ?? files.open(name);
      opened.set(name, file);
      return file;
    },
  };
}
