import { drawResamples, type ResampleOptions, type Resampler, type Sample } from '@magnon/statistics';
import { GPU } from 'gpu.js';
import { compileProduct, LANES, type Product } from './kernel.js';
import { scaleSample, type ScaledSample } from './scaled-sample.js';
import { verifySums } from './verify.js';

/** Where the bootstrap's kernel runs. */
export interface GpuResamplerOptions {
  /** The gpu.js back end. By default `webgpu` if `navigator.gpu` has an adapter, and otherwise `webasm`. */
  mode?: 'webgpu' | 'webasm' | 'cpu';
}

/** A `Resampler` that sums in a gpu.js kernel. */
export interface GpuResampler extends Resampler {
  /** Releases gpu.js. The resampler cannot be used afterwards. */
  dispose(): Promise<void>;
}

/** WebGPU's default limit on one binding, 128 MiB, in single-precision numbers. */
const MOST_VALUES = 2 ** 25;
/** Draws, and results, per kernel call: bounds the memory however many resamples there are. */
const BATCH_VALUES = 2 ** 22;

/**
 * A resampler that makes the same draws as `cpuResampler` and sums them in a gpu.js kernel. The data are centred
 * and scaled in double precision first, so rounding is relative to the error bar and not to the mean.
 */
export function createGpuResampler({ mode }: GpuResamplerOptions = {}): GpuResampler {
  let gpu: Promise<GPU> | undefined;
  let disposed = false;
  return {
    async resample(sample, options) {
      if (disposed) throw new Error('The resampler has been disposed.');
      gpu ??= open(mode);
      return resampleOn(await gpu, sample, options);
    },
    async dispose() {
      if (disposed) return;
      disposed = true;
      await gpu?.then(
        (opened) => opened.destroy(),
        () => undefined,
      );
    },
  };
}

async function open(mode: GpuResamplerOptions['mode']): Promise<GPU> {
  if (mode !== undefined && mode !== 'webgpu') return new GPU({ mode });
  if (await GPU.isWebGPUAvailable()) return new GPU({ mode: 'webgpu' });
  if (mode === 'webgpu') throw new Error('Mode webgpu needs navigator.gpu with an adapter; use mode webasm.');
  return new GPU({ mode: 'webasm' });
}

async function resampleOn(gpu: GPU, sample: Sample, options: ResampleOptions): Promise<Float64Array[]> {
  const draws = drawResamples(sample, options);
  const [bins, columns] = [sample.rows.length, sample.rows[0].length];
  if (columns === 0 || bins * Math.max(columns, LANES) > MOST_VALUES) {
    throw new RangeError(
      `The gpu.js bootstrap takes 1 to 2^25 values; got ${bins} bins of ${columns}. Use cpuResampler.`,
    );
  }
  const scaled = scaleSample(sample);
  const batches = Math.ceil((options.resamples * Math.max(bins, columns)) / BATCH_VALUES);
  const groups = Math.ceil(options.resamples / batches / LANES);
  const counts = new Float32Array(groups * LANES * bins);
  const product = compileProduct(gpu, { bins, columns, groups });
  const results: Float64Array[][] = [];
  try {
    let totals: number[] = [];
    let drawn = 0;
    for (const draw of draws) {
      counts.set(draw, totals.length * bins);
      totals.push(weightDrawn(draw, scaled.weights));
      if (++drawn < options.resamples && totals.length < groups * LANES) continue;
      results.push(await batchMeans(product, scaled, counts, totals));
      totals = [];
    }
  } finally {
    product.destroy();
  }
  return results.flat();
}

function weightDrawn(draw: Uint32Array, weights: Float64Array): number {
  let total = 0;
  for (let bin = 0; bin < draw.length; bin++) total += draw[bin] * weights[bin];
  return total;
}

/** The column means of the first resamples in `counts`, whose total weights are `totals`. */
async function batchMeans(product: Product, scaled: ScaledSample, counts: Float32Array, totals: number[]) {
  const { centre, scales, weights, values } = scaled;
  const sumOf = await product.run(counts, values);
  const last = totals.length - 1;
  verifySums(counts.subarray(last * weights.length, totals.length * weights.length), values, (column) =>
    sumOf(last, column),
  );
  return totals.map((total, resample) => {
    const row = new Float64Array(centre.length);
    for (let column = 0; column < row.length; column++) {
      row[column] = centre[column] + (scales[column] * sumOf(resample, column)) / total;
    }
    return row;
  });
}
