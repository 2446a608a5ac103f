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

/** A column joins the fit only if it lowers the misfit by this part. */
const LEAST_GAIN = 1e-9;

/**
 * The same with no coefficient negative, by the active-set method of Lawson and Hanson. `used` lists the columns with a
 * positive coefficient. That list from a similar problem is a good `start`.
 */
export function regressPositive(
  columns: readonly (readonly number[])[],
  target: readonly number[],
  start: readonly number[] = [],
): Regression & { used: readonly number[] } {
  /** Moves from positive coefficients towards the unconstrained fit, and drops each column that reaches zero. */
  function settle(
    used: readonly number[],
    from: readonly number[],
  ): Regression & { used: readonly number[] } {
    const fit = regress(
      used.map((column) => columns[column]),
      target,
    );
    const reaches = fit.coefficients.map((to, at) => (to > 0 ? Infinity : from[at] / (from[at] - to) || 0));
    const reach = Math.min(...reaches);
    if (reach === Infinity) return { ...fit, used };
    const moved = from.map((value, at) => value + reach * (fit.coefficients[at] - value));
    const dropped = reaches.indexOf(reach);
    return settle(used.toSpliced(dropped, 1), moved.toSpliced(dropped, 1));
  }

  const lengths = columns.map((column) => Math.sqrt(dot(column, column)));
  let best = settle(
    start,
    start.map((column) => 1 / lengths[column]),
  );
  for (;;) {
    const { used, coefficients, residuals, misfit } = best;
    const pulls = columns.map((column, at) =>
      used.includes(at) ? 0 : dot(column, residuals) / lengths[at] || 0,
    );
    const strongest = Math.max(...pulls);
    if (!(strongest > 0)) return best;
    const next = settle([...used, pulls.indexOf(strongest)], [...coefficients, 0]);
    if (!(next.misfit < (1 - LEAST_GAIN) * misfit)) return best;
    best = next;
  }
}
