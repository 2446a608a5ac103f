import type { Estimate } from '@magnon/statistics';
import type { Figure } from '../figure/figure.js';
import type { Label } from '../figure/label.js';

export type Cell = Label | number | Estimate | undefined;

export interface Table {
  readonly header: readonly Label[];
  readonly rows: readonly (readonly Cell[])[];
}

/** What a report shows of one kind of result. */
export interface Content {
  /** What was measured, such as "Velocity by winding numbers". */
  readonly subject: string;
  /** The numbers that the run was for. */
  readonly headline?: readonly { readonly name: Label; readonly value: Estimate; readonly note?: string }[];
  /** A table that is the result, or a part of it. */
  readonly summary?: Table;
  /** Tables that support it. */
  readonly details?: readonly Table[];
  readonly figures: readonly Figure[];
  /** The results that this one is made of, such as a job's tasks. */
  readonly parts?: readonly Section[];
}

export interface Section extends Content {
  /** What the names of its figures start with, if it is a part. */
  readonly name: string;
  readonly title: string;
  readonly warnings: readonly string[];
  /** The command line that repeats it, and what to know about that. */
  readonly repeat?: { readonly command: string; readonly note?: string };
}
