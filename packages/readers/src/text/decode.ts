import { errorAt, type UserFile } from '../file.js';

/** Numbers and keys are ASCII in every code page, so this guess matters only to names, comments and titles. */
const CODE_PAGE = 'windows-1252';

/** A user's text file, however it was saved, with `\n` for line ends and plain spaces and minus signs. */
export const readText = (file: UserFile, maxBytes: number): string => readDecoded(file, maxBytes).text;

/** The same for a file whose letters matter. Throws if any are in a code page, which it does not name. */
export function readUnicode(file: UserFile, maxBytes: number): string {
  const { text, isGuess } = readDecoded(file, maxBytes);
  if (isGuess) refuseGuess(file.path, text.split('\n'));
  return text;
}

/** Throws if these lines of a file in an unknown code page have letters beyond ASCII. */
export function refuseGuess(path: string, lines: readonly string[]): void {
  const index = lines.findIndex((line) => /\P{ASCII}/u.test(line));
  if (index >= 0)
    throw errorAt(path, index + 1, 'These letters are in an unknown code page. Save the file as UTF-8.');
}

/** The text, and whether the file is in no Unicode encoding, so that its letters beyond ASCII are a guess. */
export function readDecoded(file: UserFile, maxBytes: number): { text: string; isGuess: boolean } {
  const bytes = file.bytes(maxBytes);
  const encoding = wideEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : CODE_PAGE);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) {
    throw errorAt(file.path, undefined, 'This is not a text file. Unpack it, or save it as plain text.');
  }
  const plain = text
    .replaceAll('\x1a', '') // The end-of-file mark of DOS.
    .replace(/[\ufeff\u200b\u200e\u200f]/g, '')
    .replace(/\r*\n|[\r\f\u2028]/g, '\n')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replaceAll('\u2212', '-');
  return { text: plain, isGuess: encoding === CODE_PAGE };
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** UTF-16 shows in its byte-order mark, or else in the zero bytes of its ASCII characters. */
function wideEncoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 1024);
  const isMostlyZero = (parity: number) =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length > start.length / 4;
  if (isMostlyZero(1)) return 'utf-16le';
  return isMostlyZero(0) ? 'utf-16be' : undefined;
}
