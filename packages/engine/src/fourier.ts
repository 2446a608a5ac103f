/**
 * One stage of Stockham's fast Fourier transform, along one direction of a grid. It joins `radix` transforms of length
 * `length`/`radix` into one of `length`, whose entries then lie `stride` apart. Each output is a sum of `radix` inputs.
 */
export interface FourierStage {
  readonly radix: number;
  readonly length: number;
  readonly stride: number;
  /** cos and sin of −2πj/`length`, for each j below `length`. */
  readonly roots: Float64Array;
}

/** A complex number on each point of a grid. */
export interface ComplexGrid {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** The factors of a length: fours, and then primes. */
export function radicesOf(length: number): number[] {
  const radices = [];
  for (; length % 4 === 0; length /= 4) radices.push(4);
  for (let prime = 2; prime * prime <= length; prime++)
    for (; length % prime === 0; length /= prime) radices.push(prime);
  return length > 1 ? [...radices, length] : radices;
}

/** The stages for a grid of cells with `basis` values each. Those run fastest, and then x. */
export function fourierStages(size: readonly number[], basis: number): FourierStage[] {
  let block = basis;
  return size.flatMap((side) => {
    block *= side;
    let length = 1;
    return radicesOf(side).map((radix) => {
      length *= radix;
      const roots = Float64Array.from({ length: 2 * length }, (_, at) =>
        (at % 2 ? Math.sin : Math.cos)((-2 * Math.PI * (at >> 1)) / length),
      );
      return { radix, length, stride: block / length, roots };
    });
  });
}

/** F(k) = Σ_R e^{−ik·R} f(R) over the cells R, for each value of a cell. */
export function fourierTransform(stages: readonly FourierStage[], values: Float64Array): ComplexGrid {
  const gridOf = (real: Float64Array) => ({ real, imaginary: new Float64Array(real.length) });
  let [from, to] = [values.slice(), new Float64Array(values.length)].map(gridOf);
  for (const stage of stages) {
    takeStage(from, to, stage);
    [from, to] = [to, from];
  }
  return from;
}

function takeStage(from: ComplexGrid, { real, imaginary }: ComplexGrid, stage: FourierStage): void {
  const { radix, length, stride, roots } = stage;
  real.fill(0);
  imaginary.fill(0);
  for (let row = 0; row * stride < real.length; row++) {
    const k = row % length;
    const first = row - k + (k % (length / radix)) * radix;
    for (let part = 0; part < radix; part++) {
      const root = 2 * ((k * part) % length);
      const cosine = roots[root];
      const sine = roots[root + 1];
      for (
        let point = row * stride, source = (first + part) * stride, end = point + stride;
        point < end;
        point++, source++
      ) {
        real[point] += cosine * from.real[source] - sine * from.imaginary[source];
        imaginary[point] += cosine * from.imaginary[source] + sine * from.real[source];
      }
    }
  }
}
