import { Matrix, QrDecomposition } from 'ml-matrix';
import { dot } from './sample.js';

/** Beyond this condition number, with columns of unit length, rounding would show in the parameters. */
const LARGEST_CONDITION = 1e12;

export interface LeastSquares {
  /** (AᵀA)⁻¹ */
  covariance: number[][];
  /** The p that minimizes |Ap − b|. */
  solve(target: readonly number[]): number[];
  /** |Ap| for that p: its length in units of the parameters' errors. */
  stepLength(target: readonly number[]): number;
}

/** Factors a whitened design matrix A, given by columns, as QR. Undefined if the columns are dependent. */
export function leastSquares(columns: readonly number[][]): LeastSquares | undefined {
  const norms = columns.map((column) => Math.sqrt(dot(column, column)));
  if (!norms.every((norm) => norm > 0 && norm < Infinity)) return undefined;
  const scaled = new Matrix(columns.map((column, j) => column.map((value) => value / norms[j])));
  const factors = new QrDecomposition(scaled.transpose());
  const scaledInverse = invertUpper(factors.upperTriangularMatrix.to2DArray());
  if (!scaledInverse.every((row) => row.every((value) => Math.abs(value) < LARGEST_CONDITION)))
    return undefined;

  const inverse = scaledInverse.map((row, j) => row.map((value) => value / norms[j]));
  const directions = factors.orthogonalMatrix.transpose().to2DArray();
  const project = (target: readonly number[]) => directions.map((direction) => dot(direction, target));
  return {
    covariance: inverse.map((left) => inverse.map((right) => dot(left, right))),
    solve(target) {
      const projection = project(target);
      return inverse.map((row) => dot(row, projection));
    },
    stepLength: (target) => Math.hypot(...project(target)),
  };
}

function invertUpper(upper: number[][]): number[][] {
  const inverse = upper.map((row) => row.map(() => 0));
  for (let column = 0; column < upper.length; column++) {
    for (let row = column; row >= 0; row--) {
      let value = row === column ? 1 : 0;
      for (let k = row + 1; k <= column; k++) value -= upper[row][k] * inverse[k][column];
      inverse[row][column] = value / upper[row][row];
    }
  }
  return inverse;
}
