import type { Estimate } from '@magnon/statistics';
import type { Figure } from './figure.js';
import { cellLabel, type Label } from './label.js';

/** A cell of a table. A column of empty cells is left out. */
export type Cell = Label | number | Estimate | undefined;

/** A table of a description. Each row has one cell for each label of the header. */
export interface Table {
  readonly header: readonly Label[];
  readonly rows: readonly (readonly Cell[])[];
  /** Leaves it out of the terminal, which has room only for the main things. */
  readonly aside?: boolean;
  /** Leaves only these columns out of it. They count from 0. */
  readonly asideColumns?: readonly number[];
}

/** A number with a name. */
export interface Quantity {
  /** Its name in files. */
  readonly key: string;
  readonly name: Label;
  readonly value: Estimate;
  readonly note?: string;
  /** Leaves it out of a scan's table and figures in the terminal. */
  readonly aside?: boolean;
}

/** What is shown of a result, as plain data. The terminal shows all but most figures. */
export interface Content {
  /** What was measured, such as "Velocity by winding numbers". */
  readonly subject: string;
  /** The numbers that the run was for. */
  readonly headline?: readonly Quantity[];
  /** What a job tabulates and draws against the parameters that it scans. Default `headline`. */
  readonly quantities?: readonly Quantity[];
  /** In their place: quantities along a coordinate of its own, such as `{ temperature: 0.5 }`, which joins the scan. */
  readonly points?: readonly {
    readonly at: Readonly<Record<string, number>>;
    readonly quantities: readonly Quantity[];
  }[];
  /** A table that is the result, or a part of it. */
  readonly summary?: Table;
  /** Tables that support it. */
  readonly details?: readonly Table[];
  /** Sentences on how the numbers came about, such as the fit that was used. */
  readonly notes?: readonly string[];
  readonly figures: readonly Figure[];
  /** The results that this one is made of, such as a job's tasks. */
  readonly parts?: readonly Section[];
  /** Set if the parts are so many that a report shows them only when it is asked for their figures. */
  readonly brief?: boolean;
  /** The command line that repeats it, and what to know about that. Default: that of its name and parameters. */
  readonly repeat?: { readonly command: string; readonly note?: string };
}

/** The description of a whole document, or of a part of it. */
export interface Section extends Omit<Content, 'subject'> {
  /** What the names of its figures start with, if it is a part. */
  readonly name: string;
  readonly title: string;
  /** Leaves a part out of the terminal. */
  readonly aside?: boolean;
  /** Absent if they are those of the whole. */
  readonly warnings?: readonly string[];
  /** The GPUs that it ran on, in a sentence. */
  readonly hardware?: string;
}

/** A table's header and cells as labels, without the columns that hold nothing. */
export function tableLabels({ header, rows }: Table): { header: Label[]; rows: Label[][] } {
  const used = [...header.keys()].filter((column) => rows.some((row) => (row[column] ?? '') !== ''));
  return {
    header: used.map((column) => header[column]),
    rows: rows.map((row) => used.map((column) => cellLabel(row[column]))),
  };
}

/** What to say beside a number: its own note, or else what its two brackets are. */
export const remarkOn = ({ value, note }: Quantity): string | undefined =>
  note ?? (value.systematic === undefined ? undefined : 'statistical and systematic errors');
