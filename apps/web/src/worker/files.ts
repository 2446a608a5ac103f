import { familyOf } from '@magnon/definition';
import { formatBytes } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { endsWithBond, errorAt, memoryFiles, readResult, type Files } from '@magnon/readers';

/** No reader takes more. */
const MOST_BYTES = 500e6;

async function bytesOf(file: File): Promise<Uint8Array> {
  const fault = (cause: string) => errorAt(file.name, undefined, cause);
  if (file.size > MOST_BYTES)
    throw fault(`The file has ${formatBytes(file.size)}, but the limit is ${formatBytes(MOST_BYTES)}.`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw fault('It cannot be read. If it is a file that has changed since it was opened, open it again.');
  });
  return new Uint8Array(buffer);
}

/** The files of a page, as measurements read them. */
export const filesOf = async (files: readonly File[]): Promise<Files> =>
  memoryFiles(
    Object.fromEntries(await Promise.all(files.map(async (file) => [file.name, await bytesOf(file)]))),
  );

/** A result, or the kind of parameter that takes the file. */
export type Identity =
  { readonly kind: 'result'; readonly json: string } | { readonly kind: 'lattice' | 'file' };

/** What a dropped file is. A damaged one goes where its fault will be explained. */
export async function identifyFile(file: File): Promise<Identity> {
  const files = await filesOf([file]);
  // No other file starts with a brace. A byte-order mark and the zeros of UTF-16 may come before it.
  if (/^[^!-~]*\{/.test(await file.slice(0, 1024).text()) || /\.json$/i.test(file.name))
    return { kind: 'result', json: `${JSON.stringify(readResult(files.open(file.name)), undefined, 2)}\n` };
  try {
    return { kind: familyOf({ lattice: file.name }, { files, warn() {} }).cell ? 'lattice' : 'file' };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: /\.toml$/i.test(file.name) || endsWithBond(files.open(file.name)) ? 'lattice' : 'file' };
  }
}
