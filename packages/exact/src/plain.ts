import type { Band } from './expansion.js';
import type { Rows } from './rows.js';
import type { SparseVector } from './transverse.js';

/** T_{n+1} = 2 Y T_n − T_{n−1} for a vector with no derivatives, but T_1 = Y T_0. It overwrites T_{n−1} in `result`. */
export function recurPlain(
  { diagonal, start, columns, amplitudes }: Rows,
  { centre, radius }: Band,
  n: number,
  vector: Float64Array,
  result: Float64Array,
): void {
  const factor = (n === 0 ? 1 : 2) / radius;
  for (let row = 0; row < diagonal.length; row++) {
    let value = (diagonal[row] - centre) * vector[row];
    for (let entry = start[row], end = start[row + 1]; entry < end; entry++) {
      value += amplitudes[entry] * vector[columns[entry]];
    }
    result[row] = factor * value - result[row];
  }
}

/** The overlap with the first of the `lanes` numbers that a vector carries per state. */
export function overlapWith({ indices, values }: SparseVector, vector: Float64Array, lanes: number): number {
  let sum = 0;
  for (let entry = 0; entry < indices.length; entry++) sum += values[entry] * vector[lanes * indices[entry]];
  return sum;
}
