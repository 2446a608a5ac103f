/** In units of a sum's spread over resamples. Rounding is some hundred times smaller for 5,000 bins. */
const TOLERANCE = 1e-3;

/** Repeats one resample in double precision, since a device can return wrong numbers and report no error. */
export function verifySums(
  counts: Float32Array,
  values: Float32Array,
  sumOf: (column: number) => number,
): void {
  const columns = values.length / counts.length;
  const sums = new Float64Array(columns);
  const squares = new Float64Array(columns);
  for (let bin = 0; bin < counts.length; bin++) {
    for (let column = 0; column < columns; column++) {
      const value = values[bin * columns + column];
      sums[column] += counts[bin] * value;
      squares[column] += value * value;
    }
  }
  if (!sums.every((sum, column) => Math.abs(sumOf(column) - sum) <= TOLERANCE * Math.sqrt(squares[column]))) {
    throw new Error(
      'The gpu.js bootstrap disagrees with the same sum on the CPU; use another mode or cpuResampler.',
    );
  }
}
