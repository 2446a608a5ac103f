import type { ImportedCorrelator } from '@magnon/fitting';
import type { UnitCell } from '@magnon/lattice';
import * as readers from '@magnon/readers';
import { diskFile } from '@magnon/readers/node';

/** `readLattice` of `@magnon/readers` for a path. By default, doubts are printed as warnings of the process. */
export const readLatticeFile = (
  path: string,
  g?: number | readers.Couplings,
  warn: (warning: string) => void = (warning) => process.emitWarning(warning),
): UnitCell => readers.readLattice(diskFile(path), g, warn);

/** What a correlator's file does not say itself, and which of its correlators to read. */
export interface CorrelatorFileOptions extends Omit<readers.CorrelatorOptions, 'times'> {
  /** The path of a file that lists the times, in place of `spacing`. */
  readonly times?: string;
}

/** `readCorrelator` of `@magnon/readers` for paths. */
export const readCorrelator = (
  path: string,
  { times, ...options }: CorrelatorFileOptions = {},
): ImportedCorrelator =>
  readers.readCorrelator(diskFile(path), {
    ...options,
    times: times === undefined ? undefined : diskFile(times),
  });
