// The one QR factorization of all fits, by modified Gram–Schmidt. A bootstrap of pole fits solves some 10⁴ small
// problems per gap, for which a general matrix library spends most of its time allocating.
import { dot } from './sample.js';

type Vectors = readonly (readonly number[])[];

/** The combination of some columns that comes closest to a target. */
export interface Regression {
  readonly coefficients: number[];
  readonly residuals: number[];
  /** The sum of the squared residuals. */
  readonly misfit: number;
  /** Whether a column was left out, with the coefficient 0, since the earlier ones span it. */
  readonly isSingular: boolean;
}

/** The part of its length that a column must keep beside the earlier ones: in a search, and before rounding shows. */
export const INDEPENDENT = { usual: 1e-7, least: 1e-12 };

/** The columns and the targets as they are made orthogonal, one after another, and then their overlaps. */
let scratch = new Float64Array(0);

function productOf(work: Float64Array, left: number, right: number, rows: number): number {
  let sum = 0;
  for (let row = 0; row < rows; row++) sum += work[left + row] * work[right + row];
  return sum;
}

/** Makes the first `count` vectors orthogonal, and takes them out of the others. */
function orthogonalize(vectors: Vectors, count: number, independent: number) {
  const [all, rows] = [vectors.length, vectors[0].length];
  if (scratch.length < all * (rows + count)) scratch = new Float64Array(all * (rows + count));
  const work = scratch;
  /** The overlap of a vector with itself is its squared length, or 0 if it is left out. */
  const overlapAt = (index: number, later: number) => all * (rows + index) + later;
  for (let index = 0; index < all; index++)
    for (let row = 0; row < rows; row++) work[index * rows + row] = vectors[index][row];
  for (let index = 0; index < count; index++) {
    const own = index * rows;
    const square = productOf(work, own, own, rows);
    const usable = square > independent ** 2 * dot(vectors[index], vectors[index]);
    work[overlapAt(index, index)] = usable ? square : 0;
    for (let later = index + 1; later < all; later++) {
      const other = later * rows;
      const overlap = usable ? productOf(work, own, other, rows) / square : 0;
      work[overlapAt(index, later)] = overlap;
      if (usable) for (let row = 0; row < rows; row++) work[other + row] -= overlap * work[own + row];
    }
  }
  return { work, overlapAt };
}

/** Minimizes |target − Σ_j c_j column_j|². */
export const regress = (columns: Vectors, target: readonly number[]): Regression =>
  regressAll(columns, [target])[0];

/** `regress` for several targets at once. A column counts if it keeps the part `independent` of its length. */
export function regressAll(
  columns: Vectors,
  targets: Vectors,
  independent = INDEPENDENT.usual,
): Regression[] {
  const [count, rows] = [columns.length, targets[0].length];
  const { work, overlapAt } = orthogonalize([...columns, ...targets], count, independent);
  const isSingular = columns.some((_, index) => work[overlapAt(index, index)] === 0);
  return targets.map((_, at) => {
    const target = count + at;
    for (let index = count - 1; index >= 0; index--) {
      for (let later = index + 1; later < count; later++)
        work[overlapAt(index, target)] -= work[overlapAt(index, later)] * work[overlapAt(later, target)];
    }
    const coefficients: number[] = [];
    const residuals: number[] = [];
    for (let index = 0; index < count; index++) coefficients.push(work[overlapAt(index, target)]);
    for (let row = 0; row < rows; row++) residuals.push(work[target * rows + row]);
    return { coefficients, residuals, misfit: dot(residuals, residuals), isSingular };
  });
}

/** The rows of R, where QR is the part of the columns that `others` do not span. */
export function triangleOf(columns: Vectors, others: Vectors = []): number[][] {
  const all = [...others, ...columns];
  const { work, overlapAt } = orthogonalize(all, all.length, INDEPENDENT.least);
  const rows: number[][] = [];
  for (let index = others.length; index < all.length; index++) {
    const length = Math.sqrt(work[overlapAt(index, index)]);
    const row: number[] = [];
    for (let at = others.length; at < all.length; at++)
      row.push(at < index ? 0 : at === index ? length : length * work[overlapAt(index, at)]);
    rows.push(row);
  }
  return rows;
}

/** For each column, the derivative of its coefficient by each point, after `whiten`. Undefined if they are dependent. */
export function influenceOf(columns: Vectors, whiten = (unit: number[]) => unit): number[][] | undefined {
  const units = columns[0].map((_, point, all) => whiten(all.map((_, other) => Number(other === point))));
  const responses = regressAll(columns, units, INDEPENDENT.least);
  if (responses[0].isSingular) return undefined;
  return columns.map((_, column) => responses.map(({ coefficients }) => coefficients[column]));
}

/** (AᵀA)⁻¹ of a whitened design matrix A. Undefined if its columns are dependent. */
export const covarianceOf = (columns: Vectors): number[][] | undefined =>
  influenceOf(columns)?.map((left, _, all) => all.map((right) => dot(left, right)));
