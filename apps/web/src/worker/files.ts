import type { RawInput } from '@magnon/definition';
import { formatBytes } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { memoryFiles, type Files } from '@magnon/readers';

/** No reader takes more. */
const MOST_BYTES = 500e6;

async function bytesOf(file: File, input: RawInput): Promise<Uint8Array> {
  const key = Object.keys(input).find((name) => [input[name]].flat().includes(file.name));
  const fault = (cause: string) => new InputError(`${file.name}: ${cause}`, { key });
  if (file.size > MOST_BYTES)
    throw fault(`The file has ${formatBytes(file.size)}, but the limit is ${formatBytes(MOST_BYTES)}.`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw fault(
      'It cannot be read. A file that has changed or moved since it was opened must be opened again.',
    );
  });
  return new Uint8Array(buffer);
}

/** The files of a page, as measurements read them. A fault is laid to the field of the input that names the file. */
export const filesOf = async (files: readonly File[], input: RawInput = {}): Promise<Files> =>
  memoryFiles(
    Object.fromEntries(await Promise.all(files.map(async (file) => [file.name, await bytesOf(file, input)]))),
  );
