import { workloadAt } from '@magnon/driver';
import {
  defaultBinning,
  GROWING_SWEEPS,
  sampleFor,
  sweepWork,
  timed,
  withRewiring,
  type Chains,
  type Engine,
  type RunSpec,
  type Task,
} from '@magnon/engine';
import { bytesPerChain, type Profile, type ProfiledGpuEngine, type TeamTiming } from '@magnon/sampler-gpu';
import { countOperators } from '../bench/timing.js';

/** A winding run on the square lattice. */
export interface Workload {
  readonly size: number;
  readonly rewired: boolean;
}

/** Measured sweeps of chains whose strings have grown, in calls as long as a run's. */
interface Steady {
  readonly chains: number;
  readonly sweeps: number;
  readonly seconds: number;
  readonly operatorsPerSecond: number;
}

/** How fast a device runs a workload, and where its time goes. */
export interface DeviceSpeed extends Workload, Steady, Profile {
  readonly team: number;
  readonly bytesPerChain: number;
  /** On all threads. */
  readonly cpu: Steady;
  /** The part of `seconds` in which the device ran kernels. Like `passes`, it needs the device's clock. */
  readonly busyShare?: number;
  /** The device's seconds in each pass of one sweep of all chains. */
  readonly passes?: Readonly<Record<string, number>>;
  /** The timings by which the team and the number of chains were chosen. */
  readonly teamTimings: readonly TeamTiming[];
  /** The seconds of what a run does once. `tuning` holds most of `compiling`. */
  readonly once: Readonly<Record<'tuning' | 'compiling' | 'opening' | 'growing' | 'digest', number>>;
}

export const WORKLOADS: readonly Workload[] = [16, 64, 256].flatMap((size) =>
  [false, true].map((rewired) => ({ size, rewired })),
);

/** The passes are timed for about this long, in no more sweeps than this. */
const PASS_TIMING = { seconds: 0.3, mostSweeps: 32 };

const taskOf = ({ size, rewired }: Workload): Task => withRewiring(workloadAt(size), rewired ? 'on' : 'off');

/** The least time that a workload will take, to judge by the speed of an earlier one. */
export function leastSeconds(gpu: Engine, workload: Workload, earlier: DeviceSpeed): number {
  const task = taskOf(workload);
  const rate = (earlier.chains * earlier.sweeps * sweepWork(taskOf(earlier))) / earlier.seconds;
  const work = GROWING_SWEEPS * sweepWork(task, 'thermalizing') + 3 * sweepWork(task);
  return (gpu.suggestChains(task) * work) / rate;
}

/** Times a workload on both engines in turn, each for about so many seconds. */
export async function measureDeviceSpeed(
  { gpu, cpu }: { readonly gpu: ProfiledGpuEngine; readonly cpu: Engine },
  workload: Workload,
  seconds: number,
  signal: AbortSignal,
): Promise<DeviceSpeed> {
  const task = taskOf(workload);
  const specOn = (engine: Engine) => {
    const chains = engine.suggestChains(task);
    return { task, seed: 1, chains, groupSize: defaultBinning(chains).groupSize };
  };
  /** The first measured sweep also waits for a replay. */
  const grow = (chains: Chains) =>
    chains.thermalize(GROWING_SWEEPS, signal).then(() => chains.sample([1], signal));

  const before = { timings: gpu.teamTimings.length, compiling: gpu.compileSeconds };
  const tuning = await timed(() => gpu.chooseTeam(task));
  const spec = specOn(gpu);
  const { value: chains, seconds: opening } = await timed(() => gpu.open([spec]));
  let onGpu;
  try {
    const growing = (await timed(() => grow(chains))).seconds;
    const { value: steady, ...profile } = await chains.profile(() => steadyOn(chains, spec, seconds, signal));
    const sweeps = Math.ceil((PASS_TIMING.seconds * steady.sweeps) / steady.seconds);
    const digest = (await timed(() => chains.digests())).seconds;
    const passes = await chains.timePasses(Math.min(PASS_TIMING.mostSweeps, sweeps));
    const compiling = gpu.compileSeconds - before.compiling;
    onGpu = {
      ...steady,
      ...profile,
      passes,
      once: { tuning: tuning.seconds, compiling, opening, growing, digest },
    };
  } finally {
    await chains.dispose();
  }

  const onCpu = await cpu.open([specOn(cpu)]);
  try {
    await grow(onCpu);
    return {
      ...workload,
      team: tuning.value,
      bytesPerChain: bytesPerChain(task, tuning.value),
      ...onGpu,
      busyShare: onGpu.deviceSeconds && onGpu.deviceSeconds / onGpu.seconds,
      teamTimings: gpu.teamTimings.slice(before.timings),
      cpu: await steadyOn(onCpu, specOn(cpu), seconds, signal),
    };
  } finally {
    await onCpu.dispose();
  }
}

async function steadyOn(chains: Chains, spec: RunSpec, time: number, signal: AbortSignal): Promise<Steady> {
  const { sweeps, seconds, bins } = await sampleFor(chains, spec, time, signal);
  return {
    chains: spec.chains,
    sweeps,
    seconds,
    operatorsPerSecond: countOperators(spec.task, bins.flat()) / seconds,
  };
}
