import { usesWorms, type Engine, type RunSpec, type Task } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { describeAdapter, type AdapterDescription } from './adapter.js';
import type { PassCount } from './bins.js';
import type { ReplayedChains, Waits } from './chains.js';
import { Device } from './device.js';
import { checkFit } from './fit.js';
import { openChains } from './open.js';
import { Paces } from './pace.js';
import { roomOf, type Room } from './room.js';
import { checkTeam, largestTeam } from './team.js';
import type { ProfiledChains } from './timed-chains.js';
import { trialOf, Tuner, type SweepTimes, type TeamTiming } from './tuner.js';
import { candidateTeams } from './tuning.js';

/** How the GPU engine uses its device. */
export interface GpuOptions {
  /** The most device memory to use, in bytes. WebGPU does not tell how much there is, so the default is 2·10⁹. */
  readonly memory?: number;
  /**
   * The lanes that share each chain, a power of two. The default, `auto`, times the candidates on the device. Chains with
   * worms, and those that are open beside them, have one lane whatever this says.
   */
  readonly team?: 'auto' | number;
  /**
   * Replays the chains that check the device, and stays the caller's. The default is the reference engine, which holds
   * up this thread and so a fast device. Give it a CPU engine that has threads of its own.
   */
  readonly replayEngine?: Engine;
}

/** The `Engine` on a GPU, with its adapter and its choice of teams. */
export interface GpuEngine extends Engine {
  open(...request: Parameters<Engine['open']>): Promise<ReplayedChains>;
  readonly adapter: AdapterDescription;
  /** Summed over all chains that have been disposed of. */
  readonly waits: Readonly<Waits>;
  /** The team of the chains that were opened last. With `auto` there is none before the first. */
  readonly team: number | undefined;
  /** The most lanes that this device can give a chain. */
  readonly largestTeam: number;
  /**
   * The team for a task when the number of chains is free. From then on `suggestChains` goes by it, not by a guess. A
   * rough choice keeps to the guess, and so compiles no other kernel.
   */
  chooseTeam(task: Task, isRough?: boolean): Promise<number>;
  /** What the kernel counts in each pass of a measured sweep of one chain, once its string has its full length. */
  countSteps(task: Task, team: number): Promise<PassCount[]>;
}

/** A `GpuEngine` that also tells what a test of its device needs. */
export interface ProfiledGpuEngine extends GpuEngine {
  open(...request: Parameters<Engine['open']>): Promise<ProfiledChains>;
  /** The memory budget and the device's limits, as the engine uses them. */
  readonly room: Room;
  /** The teams among which it chooses. */
  readonly teams: readonly number[];
  /** All that it has timed so far, in order. */
  readonly teamTimings: readonly TeamTiming[];
  /** The time that compiling kernels has taken so far. */
  readonly compileSeconds: number;
  /** Times a task's sweeps on a shortened string, or gives the times from the choice of its team. */
  timeSweeps(task: Task): Promise<SweepTimes>;
  /** Settles once the device has ended all the work that it was given. */
  whenIdle(): Promise<unknown>;
}

export const DEFAULT_MEMORY = 2e9;
/** The host fetches and hashes chains about as fast as this many lanes hash them. A software adapter never gains. */
const FEWEST_TO_HASH = 64;

/** The chain in WGSL, on a device that stays the caller's: disposing of the engine does not destroy it. */
export const createGpuEngine = (gpuDevice: GPUDevice, options: GpuOptions = {}): ProfiledGpuEngine =>
  engineOn(new Device(gpuDevice), options);

export function engineOn(
  device: Device,
  { memory = DEFAULT_MEMORY, team: wanted = 'auto', replayEngine = createReferenceEngine() }: GpuOptions,
): ProfiledGpuEngine {
  if (!(memory > 0)) throw new InputError(`The GPU memory budget must be positive, but is ${memory}.`);
  const room = roomOf(device.raw.limits, memory);
  if (wanted !== 'auto') checkTeam(wanted, room);
  const adapter = describeAdapter(device.raw.adapterInfo);
  const waits = { dispatches: 0, readback: 0 };
  const fewestToHash = adapter.software ? Infinity : FEWEST_TO_HASH;
  const shared = { device, room, waits, replayEngine, fewestToHash, paces: new Paces(adapter.software) };
  const candidates = wanted === 'auto' ? candidateTeams(room, adapter) : [wanted];
  const tuner = new Tuner(shared, adapter, candidates);
  let lastTeam = wanted === 'auto' ? undefined : wanted;
  const checkReplays = (specs: readonly RunSpec[]) =>
    specs.forEach((spec) => replayEngine.checkFit([{ ...spec, chains: 1 }]));

  return {
    name: 'gpu',
    adapter,
    waits,
    room,
    timeSweeps: (task) => tuner.timeSweeps(task),
    whenIdle: () => device.attempt(() => device.raw.queue.onSubmittedWorkDone()),
    teams: candidates,
    teamTimings: tuner.timings,
    get compileSeconds() {
      return device.compileSeconds;
    },
    get team() {
      return lastTeam;
    },
    largestTeam: largestTeam(room),
    suggestChains: (task) => tuner.suggestChains(task),
    checkFit(specs) {
      checkFit(specs, tuner.candidatesFor(specs)[0], room);
      checkReplays(specs);
    },
    chooseTeam: (task, isRough) => tuner.chooseTeam(task, isRough),
    async open(specs, snapshots) {
      const team = await tuner.teamToOpen(specs);
      checkFit(specs, team, room);
      checkReplays(specs);
      const opened = await openChains({ ...shared, team }, specs, snapshots);
      lastTeam = team;
      return opened;
    },
    async countSteps(task, team) {
      checkTeam(team, room);
      return tuner.withTrial(
        trialOf(task, 1),
        { team: usesWorms(task) ? 1 : team, counting: true },
        async (chains) => {
          await chains.rehearse();
          return chains.countSweep();
        },
      );
    },
    dispose: async () => {},
  };
}
