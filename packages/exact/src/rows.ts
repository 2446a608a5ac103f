import type { Sector } from './sector.js';

/** A sector's matrix in compressed rows, which is faster than its hops but takes far more memory. */
export interface Rows {
  readonly diagonal: Float64Array;
  /** The off-diagonal entries of row r are those from `start[r]` up to `start[r + 1]`. */
  readonly start: Int32Array;
  readonly columns: Int32Array;
  readonly amplitudes: Float64Array;
  readonly crossings: Float64Array;
}

export function rowsOf({ diagonal, hops }: Sector): Rows {
  const rows = Array.from(diagonal, (): { column: number; amplitude: number; crossing: number }[] => []);
  for (const { source, target, from, to, amplitude, crossing } of hops) {
    to.forEach((row, move) => rows[target + row].push({ column: source + from[move], amplitude, crossing }));
  }
  const start = new Int32Array(rows.length + 1);
  rows.forEach((entries, row) => (start[row + 1] = start[row] + entries.length));
  const entries = rows.flat();
  return {
    diagonal,
    start,
    columns: Int32Array.from(entries, ({ column }) => column),
    amplitudes: Float64Array.from(entries, ({ amplitude }) => amplitude),
    crossings: Float64Array.from(entries, ({ crossing }) => crossing),
  };
}
