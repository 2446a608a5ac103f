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

/** The columns and the target as they are made orthogonal, one after another, and then the triangle of overlaps. */
let scratch = new Float64Array(0);

function productOf(work: Float64Array, left: number, right: number, rows: number): number {
  let sum = 0;
  for (let row = 0; row < rows; row++) sum += work[left + row] * work[right + row];
  return sum;
}

/** Minimizes |target − Σ_j c_j column_j|². */
export function regress(columns: readonly (readonly number[])[], target: readonly number[]): Regression {
  const [count, rows] = [columns.length, target.length];
  const size = (count + 1) * (rows + count);
  if (scratch.length < size) scratch = new Float64Array(size);
  const work = scratch;
  const overlapAt = (index: number, later: number) => (count + 1) * (rows + index) + later;
  for (let index = 0; index <= count; index++) {
    const vector = index < count ? columns[index] : target;
    for (let row = 0; row < rows; row++) work[index * rows + row] = vector[row];
  }
  for (let index = 0; index < count; index++) {
    const own = index * rows;
    const square = productOf(work, own, own, rows);
    const usable = square > INDEPENDENT ** 2 * dot(columns[index], columns[index]);
    for (let later = index + 1; later <= count; later++) {
      const other = later * rows;
      const overlap = usable ? productOf(work, own, other, rows) / square : 0;
      work[overlapAt(index, later)] = overlap;
      if (usable) for (let row = 0; row < rows; row++) work[other + row] -= overlap * work[own + row];
    }
  }
  for (let index = count - 1; index >= 0; index--) {
    for (let later = index + 1; later < count; later++)
      work[overlapAt(index, count)] -= work[overlapAt(index, later)] * work[overlapAt(later, count)];
  }
  const coefficients: number[] = [];
  const residuals: number[] = [];
  for (let index = 0; index < count; index++) coefficients.push(work[overlapAt(index, count)]);
  for (let row = 0; row < rows; row++) residuals.push(work[count * rows + row]);
  return { coefficients, residuals, misfit: productOf(work, count * rows, count * rows, rows) };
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
