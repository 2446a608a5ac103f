import { defaultBinning, formatBytes, simulate, type Engine, type Task } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import type { GpuEngine } from '@magnon/sampler-gpu';
import { createEngine, openGpu, type EngineOptions } from '../../engines.js';
import { formatTable } from '../../table.js';
import { countOperators } from './timing.js';

export interface GpuBenchOptions extends Omit<EngineOptions, 'engine'> {
  readonly task: Task;
  /** The time for each number of chains, and for the CPU. */
  readonly seconds?: number;
  /** The numbers of chains to try. Default: powers of four from 64, while they fit and take no more than their time. */
  readonly chains?: readonly number[];
  readonly onProgress?: (stage: string, fraction: number) => void;
}

interface Rate {
  readonly chains: number;
  readonly seconds: number;
  readonly operatorsPerSecond: number;
}

interface GpuRate extends Rate {
  /** The part of the run's time with no dispatch under way, plus the replays. Readback is within it. */
  readonly hostShare: number;
  readonly readbackShare: number;
}

/** Long enough that seeding and digesting the chains, which a run does once, are a small part of it. */
const DEFAULT_SECONDS = 10;
const DEFAULT_CHAINS = { hardware: [64, 256, 1024, 4096, 16384, 65536], software: [64, 256, 1024, 4096] };

/** Operators per second on the GPU against the number of chains, beside the CPU engine's. */
export async function benchGpu(options: GpuBenchOptions) {
  const { task, seconds = DEFAULT_SECONDS, threads, onProgress } = options;
  const { bytesPerChain } = await import('@magnon/sampler-gpu');
  const engine = await openGpu(options);
  const { adapter } = engine;
  const counts = options.chains ?? DEFAULT_CHAINS[adapter.software ? 'software' : 'hardware'];
  const warnings = adapter.software
    ? [`${adapter.name} runs on the CPU, so this is not the speed of a GPU.`]
    : [];
  const gpu: GpuRate[] = [];
  try {
    await warmUp(engine, task);
    for (const [index, chains] of counts.entries()) {
      onProgress?.(`${chains} chains`, index / (counts.length + 1));
      try {
        gpu.push(await measureGpu(engine, task, chains, seconds));
      } catch (error) {
        if (options.chains || gpu.length === 0 || !(error instanceof InputError)) throw error;
        warnings.push(`${chains} chains were not tried. ${error.message}`);
        break;
      }
      if (!options.chains && gpu[index].seconds > 2 * seconds) break;
    }
  } finally {
    await engine.dispose();
  }

  onProgress?.('CPU', counts.length / (counts.length + 1));
  const cpuEngine = await createEngine({ engine: 'cpu', threads });
  const cpu = await warmUp(cpuEngine, task)
    .then(() => measure(cpuEngine, task, cpuEngine.suggestChains(task), seconds))
    .finally(() => cpuEngine.dispose());
  const result = { adapter, bytesPerChain: bytesPerChain(task), gpu, cpu, warnings };
  return {
    result,
    text: `${adapter.name}, ${formatBytes(result.bytesPerChain)} per chain\n\n${describe(gpu, cpu)}`,
  };
}

/** Starts threads and compiles kernels, which a longer run does only once. */
const warmUp = (engine: Engine, task: Task) =>
  simulate(engine, [
    { spec: { task, seed: 0, chains: 1 }, thermalization: 0, goal: { sweeps: 1 }, maxBins: 1 },
  ]);

/** A whole run, from seeding the chains to their digest. Every sweep is measured, so its operators are counted. */
async function measure(engine: Engine, task: Task, chains: number, budget: number): Promise<Rate> {
  const { groupSize, maxBins } = defaultBinning(chains);
  const spec = { task, seed: 1, chains, groupSize };
  const began = performance.now();
  const [record] = await simulate(engine, [{ spec, thermalization: 0, goal: { seconds: budget }, maxBins }]);
  const seconds = (performance.now() - began) / 1000;
  return { chains, seconds, operatorsPerSecond: countOperators(task, record.bins.flat()) / seconds };
}

async function measureGpu(engine: GpuEngine, task: Task, chains: number, budget: number): Promise<GpuRate> {
  const before = { ...engine.waits };
  const rate = await measure(engine, task, chains, budget);
  return {
    ...rate,
    hostShare: 1 - (engine.waits.dispatches - before.dispatches) / rate.seconds,
    readbackShare: (engine.waits.readback - before.readback) / rate.seconds,
  };
}

function describe(gpu: readonly GpuRate[], cpu: Rate): string {
  const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
  const cellsOf = ({ chains, operatorsPerSecond }: Rate) => [
    chains,
    operatorsPerSecond.toExponential(2),
    (operatorsPerSecond / cpu.operatorsPerSecond).toPrecision(3),
  ];
  return formatTable(
    ['Engine', 'Chains', 'Operators/s', '× CPU', 'Host and readback', 'Readback alone'],
    [
      ...gpu.map((rate) => ['gpu', ...cellsOf(rate), percent(rate.hostShare), percent(rate.readbackShare)]),
      ['cpu', ...cellsOf(cpu)],
    ],
  );
}
