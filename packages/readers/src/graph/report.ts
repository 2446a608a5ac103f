import type { InputError } from '@magnon/lattice';
import { errorAt } from '../file.js';

/** Errors and warnings about one file. Their lines count from 0. */
export interface Report {
  fault(line: number | undefined, cause: string): InputError;
  doubt(line: number | undefined, cause: string): void;
}

export const FORM = 'An edge list has one bond on each line, as "i j", "i j J" or "i j J Δ".';

export function reportOn(path: string, warn: (warning: string) => void): Report {
  const fault = (line: number | undefined, cause: string) =>
    errorAt(path, line === undefined ? undefined : line + 1, cause);
  return { fault, doubt: (line, cause) => warn(fault(line, cause).message) };
}

const LONGEST_SHOWN = 40;

/** A user's text within a message. */
export const shown = (text: string): string =>
  `"${text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text}"`;
