import type { Estimate } from './estimate.js';

/** Bins of measurements. The variance of a bin is taken to be inversely proportional to its weight. */
export interface Sample {
  /** One row per bin, holding the bin's mean of each column. */
  rows: readonly ArrayLike<number>[];
  /** The number of measurements in each bin: positive, and 1 each if left out. */
  weights?: ArrayLike<number>;
}

/** Σ term(item), added in order. Unlike d3's sum, it does not skip a NaN. */
export function sumOf<Item>(items: ArrayLike<Item>, term: (item: Item, index: number) => number): number {
  let total = 0;
  for (let index = 0; index < items.length; index++) total += term(items[index], index);
  return total;
}

/** The sum of some numbers. */
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The weight of every bin, checked. */
export function weightsOf({ rows, weights }: Sample): number[] {
  if (weights === undefined) return rows.map(() => 1);
  if (weights.length !== rows.length) {
    throw new RangeError(`The sample has ${rows.length} bins but ${weights.length} weights.`);
  }
  return rows.map((_, bin) => {
    if (weights[bin] > 0 && weights[bin] < Infinity) return weights[bin];
    throw new RangeError(`Bin ${bin} has weight ${weights[bin]}; weights must be positive and finite.`);
  });
}

export function totalWeight(sample: Sample): number {
  return sum(weightsOf(sample));
}

export function requireScatter({ rows }: Sample): void {
  if (rows.length < 2) throw new RangeError(`An error bar needs at least 2 bins; got ${rows.length}.`);
}

/** The same bins with one column only. */
export function selectColumn({ rows, weights }: Sample, column: number): Sample {
  if (!rows.every((row) => row[column] !== undefined))
    throw new RangeError(`The bins have no column ${column}.`);
  return { rows: rows.map((row) => [row[column]]), weights };
}

/** The weighted mean of each column. */
export function means(sample: Sample): number[] {
  const { rows } = sample;
  if (rows.length === 0) throw new RangeError('A mean needs at least one bin.');
  const weights = weightsOf(sample);
  // Summing differences from the first bin loses no digits to a large mean, and keeps a constant exact.
  const origin = Array.from(rows[0]);
  const sums = new Float64Array(origin.length);
  rows.forEach((row, bin) => {
    if (row.length !== origin.length) {
      throw new RangeError(`Bin ${bin} has ${row.length} columns, but the first has ${origin.length}.`);
    }
    for (let column = 0; column < sums.length; column++) {
      sums[column] += weights[bin] * (row[column] - origin[column]);
    }
  });
  const total = sum(weights);
  return origin.map((value, column) => value + sums[column] / total);
}

/** For each column, √w (x − mean) of every bin: deviations that all have the same variance. */
export function deviations(sample: Sample): number[][] {
  const roots = weightsOf(sample).map(Math.sqrt);
  return means(sample).map((mean, column) =>
    sample.rows.map((row, bin) => roots[bin] * (row[column] - mean)),
  );
}

/** Σ left_i right_i, over the length of `left`. */
export function dot(left: readonly number[], right: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < left.length; i++) total += left[i] * right[i];
  return total;
}

/** The covariance of the column means, Σ w δx δy / ((n − 1) Σ w), for n independent bins. */
export function covariance(sample: Sample): number[][] {
  requireScatter(sample);
  const columns = deviations(sample);
  const norm = (sample.rows.length - 1) * totalWeight(sample);
  return columns.map((left) => columns.map((right) => dot(left, right) / norm));
}

/** The mean of one column and its standard error, for independent bins. */
export function estimateMean(sample: Sample, column: number): Estimate {
  const single = selectColumn(sample, column);
  return { mean: means(single)[0], error: Math.sqrt(covariance(single)[0][0]) };
}
