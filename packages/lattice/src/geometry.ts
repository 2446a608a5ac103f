export type Vector = readonly number[];
export type Matrix = readonly Vector[];

export const dot = (left: Vector, right: Vector): number =>
  left.reduce((sum, value, index) => sum + value * right[index], 0);

export const transform = (matrix: Matrix, vector: Vector): number[] => matrix.map((row) => dot(row, vector));

/** The remainder in [0, period), also for negative values. */
export const wrap = (value: number, period: number): number => ((value % period) + period) % period;

export const gramMatrix = (vectors: Matrix): number[][] =>
  vectors.map((vector) => transform(vectors, vector));

const minor = (matrix: Matrix, row: number, column: number): Matrix =>
  matrix.filter((_, index) => index !== row).map((line) => line.filter((_, index) => index !== column));

/** By cofactors: no matrix here is larger than 3×3. */
export function determinant(matrix: Matrix): number {
  if (matrix.length === 0) return 1;
  return matrix[0].reduce(
    (sum, value, column) => sum + (-1) ** column * value * determinant(minor(matrix, 0, column)),
    0,
  );
}

export function inverse(matrix: Matrix): number[][] {
  const scale = determinant(matrix);
  return matrix.map((line, row) =>
    line.map((_, column) => ((-1) ** (row + column) * determinant(minor(matrix, column, row))) / scale),
  );
}

/** A Cartesian point in units of the primitive vectors. What lies across their span is dropped. */
export function fractional(vectors: Matrix, point: Vector): number[] {
  return transform(inverse(gramMatrix(vectors)), transform(vectors, point));
}

/** The coordinates of cell number `index`; the first direction runs fastest. */
export function cellCoordinates(size: Vector, index: number): number[] {
  return size.map((length) => {
    const coordinate = index % length;
    index = (index - coordinate) / length;
    return coordinate;
  });
}

/** The number of the cell with these coordinates, which wrap around. */
export const cellNumber = (size: Vector, coordinates: Vector): number =>
  coordinates.reduceRight((index, coordinate, axis) => index * size[axis] + wrap(coordinate, size[axis]), 0);
