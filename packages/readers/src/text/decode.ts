import { legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { errorAt, type UserFile } from '../file.js';

/** What a letter of a code page becomes. Numbers and keys are ASCII in all of them, so a comment may hold it. */
export const UNKNOWN_LETTER = '\ufffd';
export const SAVE_AS_UNICODE = 'These letters are in an unknown code page. Save the file as UTF-8.';

/** A user's text file, with `\n` for line ends, plain spaces and minus signs, and nothing that cannot be seen. */
export function readText(file: UserFile, maxBytes: number): string {
  // The Encoding Standard's "decode": UTF-8, unless a byte-order mark says UTF-16.
  const text = legacyHookDecode(file.bytes(maxBytes));
  if (text.includes('\0\0'))
    throw errorAt(file.path, undefined, 'This is not a text file. Unpack it, or save it as plain text.');
  return text
    .replaceAll('\x1a', '') // The end-of-file mark of DOS.
    .replace(/[\0\ufeff\u200b\u200e\u200f]/g, '')
    .replace(/\r+\n|[\r\f\u2028]/g, '\n')
    .replace(/```(?<=^ *```).*/gm, '') // The fence of a block that was copied from Markdown.
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replaceAll('\u2212', '-');
}
