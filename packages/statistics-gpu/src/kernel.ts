import { Input, type GPU } from 'gpu.js';

/** Resamples per thread. Each value read serves them all, which more than halves the time in WebAssembly. */
export const LANES = 4;

export interface Shape {
  bins: number;
  columns: number;
  /** The resamples in one call, divided by `LANES`. */
  groups: number;
}

/** Text rather than a function, because gpu.js parses the source and a bundler may rewrite that of a function. */
const SOURCE = `function (counts, values) {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let bin = 0; bin < this.constants.bins; bin++) {
    const value = values[bin][this.thread.x];
    first += counts[this.thread.y][0][bin] * value;
    second += counts[this.thread.y][1][bin] * value;
    third += counts[this.thread.y][2][bin] * value;
    fourth += counts[this.thread.y][3][bin] * value;
  }
  return [first, second, third, fourth];
}`;

export interface Product {
  /** Gives Σ counts[resample][bin] · values[bin][column] over the bins, as a function of resample and column. */
  run(counts: Float32Array, values: Float32Array): Promise<(resample: number, column: number) => number>;
  destroy(): void;
}

/** Compiles the product of a batch of draws with the data, both row-major and in single precision. */
export function compileProduct(gpu: GPU, { bins, columns, groups }: Shape): Product {
  const kernel = gpu.createKernel(SOURCE, { output: [columns, groups], constants: { bins } });
  // Without this, a loop whose bound is not a literal may silently stop at 1000.
  kernel.setLoopMaxIterations(bins);
  return {
    async run(counts, values) {
      const sums = (await kernel(
        flat(counts, [bins, LANES, groups]),
        flat(values, [columns, bins]),
      )) as Float32Array[][];
      return (resample, column) => sums[Math.floor(resample / LANES)][column][resample % LANES];
    },
    destroy: () => kernel.destroy(),
  };
}

/** gpu.js takes a typed array here without copying it, though its declarations name plain arrays only. */
function flat(values: Float32Array, size: [number, number] | [number, number, number]): Input {
  return new Input(values as unknown as number[], size);
}
