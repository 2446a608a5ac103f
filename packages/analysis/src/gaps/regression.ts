/**
 * Least squares on a few short columns, by modified Gram–Schmidt. A bootstrap of pole fits solves some 10⁴ of these
 * per gap, for which a general matrix library spends most of its time allocating.
 */
export interface Regression {
  readonly coefficients: number[];
  readonly residuals: number[];
  /** The sum of the squared residuals. */
  readonly misfit: number;
}

/** A column must keep this fraction of its length beside the earlier ones, or its coefficient is 0. */
const INDEPENDENT = 1e-7;

/** Σ left_i right_i, over the length of `left`. */
export function dot(left: readonly number[], right: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

/** Minimizes |target − Σ_j c_j column_j|². */
export function regress(columns: readonly (readonly number[])[], target: readonly number[]): Regression {
  const vectors = [...columns, target].map((column) => column.slice());
  const overlaps = columns.map((column, index) => {
    const direction = vectors[index];
    const square = dot(direction, direction);
    const usable = square > INDEPENDENT ** 2 * dot(column, column);
    return vectors.map((vector, later) => {
      if (later <= index || !usable) return 0;
      const overlap = dot(direction, vector) / square;
      for (let row = 0; row < vector.length; row++) vector[row] -= overlap * direction[row];
      return overlap;
    });
  });
  const count = columns.length;
  const coefficients = overlaps.map((row) => row[count]);
  for (let index = count - 1; index >= 0; index--) {
    for (let later = index + 1; later < count; later++)
      coefficients[index] -= overlaps[index][later] * coefficients[later];
  }
  const residuals = vectors[count];
  return { coefficients, residuals, misfit: dot(residuals, residuals) };
}
