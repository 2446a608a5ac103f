// A velocity obeys c(n)² = n·C·n for each unit vector n. The lattice's symmetries tie the entries of C together.
import type { UnitCell } from './cell.js';
import { determinant, dot, gramMatrix, inverse, transform, type Matrix, type Vector } from './geometry.js';
import type { Model } from './model.js';
import { findSymmetries } from './symmetry.js';

/** One of the directions whose velocities fix all others. */
export interface Component {
  /** The cells R with one value of `row`·R form a row. A winding counts the rows that it crosses. */
  readonly row: readonly number[];
  /** The Cartesian unit vector across those rows. */
  readonly direction: readonly number[];
  /** C is the sum of these Cartesian tensors, each times the square of the velocity along its `direction`. */
  readonly tensor: readonly (readonly number[])[];
  /** Whether symmetry makes it a principal axis of C, at right angles to the lattice's other sides. */
  readonly isPrincipal: boolean;
}

/** What the symmetries of a finite lattice say of its velocities. */
export interface Directions {
  /** Cartesian unit vectors at right angles: along the primitive vectors if those are, and else from x, y and z. */
  readonly axes: readonly (readonly number[])[];
  /** The first lies across the rows along x. It is the only one if all directions have the same velocity. */
  readonly components: readonly Component[];
}

/** Of squared lengths. Symmetries are found for cells that are written with four digits. */
const TOLERANCE = 1e-6;

const combine = (vectors: Matrix, factors: Vector): number[] =>
  vectors[0].map((_, at) => vectors.reduce((sum, vector, index) => sum + factors[index] * vector[at], 0));

const unit = (vector: Vector): number[] => vector.map((entry) => entry / Math.sqrt(dot(vector, vector)) + 0);

const identity = (like: readonly unknown[]): number[][] =>
  like.map((_, row) => like.map((_, column) => Number(row === column)));

/** The Cartesian gradient of `row`·R. Its length is the number of rows in a unit of distance. */
export const rowGradient = ({ vectors }: UnitCell, row: readonly number[]): number[] =>
  combine(vectors, transform(inverse(gramMatrix(vectors)), row));

/** The fewest directions whose velocities give all others: the cell's own, and then diagonals between them. */
export function directionsOf(model: Model): Directions {
  const { cell } = model;
  const normalOf = (row: Vector) => unit(rowGradient(cell, row));
  const group = generated(
    findSymmetries(model)
      .map(({ matrix }) => matrix)
      .concat([identity(model.size)]),
  );
  // On a tensor that has the symmetries, n·C·n is the scalar product with the average of n nᵀ over them.
  const probeOf = (row: Vector) => {
    const images = group.map((matrix) => normalOf(combine(matrix, row)));
    const squares = images.map((normal) => normal.flatMap((left) => normal.map((right) => left * right)));
    return combine(
      squares,
      squares.map(() => 1 / squares.length),
    );
  };
  const volumeOf = (rows: Matrix) => determinant(gramMatrix(rows.map(probeOf)));
  const sides = identity(model.size);
  const rows = [...sides, ...diagonalsOf(cell)].reduce<Matrix>(
    (kept, row) => (volumeOf([...kept, row]) > TOLERANCE * volumeOf(kept) ? [...kept, row] : kept),
    [],
  );

  const probes = rows.map(probeOf);
  const width = cell.vectors[0].length;
  const tensors = inverse(gramMatrix(probes))
    .map((factors) => combine(probes, factors))
    .map((flat) => cell.vectors[0].map((_, line) => flat.slice(line * width, (line + 1) * width)));
  const areApart = (left: Vector, right: Vector) =>
    tensors.every((tensor) => dot(normalOf(left), transform(tensor, normalOf(right))) ** 2 < TOLERANCE);
  return {
    axes: axesOf(cell.vectors),
    components: rows.map((row, at) => ({
      row,
      direction: normalOf(row),
      tensor: tensors[at],
      isPrincipal: sides.every((side) => side === row || areApart(side, row)),
    })),
  };
}

/** All products of the matrices. The search for symmetries misses those with large entries. */
function generated(matrices: readonly Matrix[]): Matrix[] {
  const found = new Map(matrices.map((matrix) => [String(matrix), matrix]));
  for (const left of found.values()) {
    for (const right of matrices) {
      const product = left.map((row) => combine(right, row));
      if (!found.has(String(product))) found.set(String(product), product);
    }
  }
  return [...found.values()];
}

/** Between each two sides, the diagonal whose rows lie further apart. */
function diagonalsOf({ vectors }: UnitCell): number[][] {
  const [sides, products] = [identity(vectors), inverse(gramMatrix(vectors))];
  return sides.flatMap((side, later) =>
    sides.slice(0, later).map((other, at) => combine([other, side], [1, products[at][later] > 0 ? -1 : 1])),
  );
}

function axesOf(vectors: Matrix): number[][] {
  const own = vectors.map(unit);
  if (own.every((left, at) => own.slice(0, at).every((right) => dot(left, right) ** 2 < TOLERANCE)))
    return own;
  const axes: number[][] = [];
  for (const cartesian of identity(vectors[0])) {
    const within = combine(vectors, transform(inverse(gramMatrix(vectors)), transform(vectors, cartesian)));
    const rest = combine([within, ...axes], [1, ...axes.map((axis) => -dot(axis, within))]);
    if (dot(rest, rest) > TOLERANCE) axes.push(unit(rest));
  }
  return axes;
}

/** These rows, and after them as many of the cell's own as make the coordinates of another primitive cell. */
export function completeRows(rows: Matrix): Matrix {
  const candidates = (some: Matrix): Matrix[] =>
    some.length === some[0].length
      ? [some]
      : identity(some[0]).flatMap((side) => candidates([...some, side]));
  const found = candidates(rows).find((all) => Math.abs(determinant(all)) === 1);
  if (found) return found;
  throw new RangeError(`No primitive cell has the rows ${rows.join('; ')}.`);
}

/** The same infinite lattice by other primitive vectors, in which the cell R has the coordinates `rows`·R. */
export function withRows(cell: UnitCell, rows: Matrix): UnitCell {
  const back = inverse(rows);
  const vectors = rows.map((_, axis) =>
    combine(
      cell.vectors,
      back.map((line) => line[axis]),
    ),
  );
  return {
    ...cell,
    vectors,
    bonds: cell.bonds.map((bond) => ({ ...bond, offset: transform(rows, bond.offset) })),
  };
}
