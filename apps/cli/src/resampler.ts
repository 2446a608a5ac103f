import { setImmediate as nextTurn } from 'node:timers/promises';
import { timed } from '@magnon/engine';
import type { NodeGpuEngine } from '@magnon/sampler-gpu/node';
import { cpuResampler, type Resampler } from '@magnon/statistics';

/** Where gpu.js repays its loading and compiling, and the most that it takes. Its package's README has the timings. */
const GPU_RANGE = { fewestBins: 1000, fewestColumns: 16, leastWork: 5e8, mostValues: 2 ** 25 };
/** A CPU does less work than this before a device has started. A trial has this much, or this part of the whole. */
const TRIAL = { work: 5e7, part: 1 / 8 };

/** Whether a bootstrap of this size is faster in gpu.js on the CPU than in plain JavaScript. */
export const suitsGpu = (resamples: number, bins: number, columns: number): boolean =>
  bins >= GPU_RANGE.fewestBins &&
  columns >= GPU_RANGE.fewestColumns &&
  resamples * bins * columns >= GPU_RANGE.leastWork &&
  bins * columns <= GPU_RANGE.mostValues;

const inGpuJs = (mode: 'webasm' | 'webgpu'): Resampler => ({
  async resample(sample, options) {
    const resampler = (await import('@magnon/statistics-gpu')).createGpuResampler({ mode });
    try {
      return await resampler.resample(sample, options);
    } finally {
      await resampler.dispose();
    }
  },
});

type Lender = Pick<NodeGpuEngine, 'asNavigatorGpu'>;

/** The gpu.js bootstrap on the adapter of an engine. */
export const resamplerOn = (gpu: Lender): Resampler => ({
  resample: (sample, options) => gpu.asNavigatorGpu(() => inGpuJs('webgpu').resample(sample, options)),
});

/** The GPU of this command, and whether it has won the trial of bootstraps whose work has so many binary digits. */
let offer: { readonly resampler: Resampler; readonly wins: Map<number, boolean> } | undefined;

/** Lets later bootstraps use this GPU, also once its engine is disposed of. Undefined takes that back. */
export function offerGpu(gpu: Lender | undefined): void {
  offer = gpu && { resampler: resamplerOn(gpu), wins: new Map() };
}

/** Takes the fastest resampler for each bootstrap. All make the same draws, and gpu.js is loaded only when needed. */
export const autoResampler: Resampler = {
  async resample(sample, options) {
    // A long analysis gives signals no other chance to be heard.
    await nextTurn();
    const [bins, columns] = [sample.rows.length, sample.rows[0]?.length ?? 0];
    const onCpu = suitsGpu(options.resamples, bins, columns) ? inGpuJs('webasm') : cpuResampler;
    const work = options.resamples * bins * columns;
    if (!offer || work < TRIAL.work || bins * columns > GPU_RANGE.mostValues)
      return onCpu.resample(sample, options);

    const { resampler: onGpu, wins } = offer;
    const size = Math.ceil(Math.log2(work));
    try {
      if (!wins.has(size)) {
        const resamples = Math.max(2, Math.ceil(options.resamples * Math.max(TRIAL.part, TRIAL.work / work)));
        const time = async (resampler: Resampler) =>
          (await timed(() => resampler.resample(sample, { ...options, resamples }))).seconds;
        await import('@magnon/statistics-gpu');
        wins.set(size, (await time(onGpu)) < (await time(onCpu)));
      }
      if (wins.get(size)) return await onGpu.resample(sample, options);
    } catch (error) {
      offer = undefined;
      process.stderr.write(
        `note: The bootstrap failed on the GPU, so the CPU does it: ${(error as Error).message}\n`,
      );
    }
    return onCpu.resample(sample, options);
  },
};
