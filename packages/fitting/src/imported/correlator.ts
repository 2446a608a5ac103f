import type { Correlator } from '../gaps/correlator.js';
import type { Resampling } from './equivalent.js';

/** Words in a file, or in its name, which say that its rows are resamples. */
export interface Announcement {
  /** Such as "line 1". */
  readonly place: string;
  /** Absent if it does not say how they were resampled. */
  readonly kind?: Resampling;
}

/** A correlator from a file, with what `fitImported` must know of that file. */
export interface ImportedCorrelator extends Correlator {
  /** The file has only means and errors. The bins are made to have these, with no covariance. */
  readonly isMeans?: boolean;
  /** The file says that its rows are resamples. They are given as they stand. */
  readonly announced?: Announcement;
  /** Doubts about how it was read, as lower-case clauses. */
  readonly warnings?: readonly string[];
}
