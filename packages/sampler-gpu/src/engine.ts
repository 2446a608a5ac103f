import { chainShape, type Engine, type RunSpec, type Task } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { describeAdapter, type AdapterDescription } from './adapter.js';
import type { PassCount } from './bins.js';
import type { GpuChains, ReplayedChains, Waits } from './chains.js';
import { Device } from './device.js';
import { checkFit, fits } from './fit.js';
import { layoutOf, sum } from './layout.js';
import { openChains, type Setting } from './open.js';
import { roomOf } from './room.js';
import { checkTeam, largestTeam } from './team.js';
import { candidateTeams, defaultChains, fastestTeam, likelyTeam, trialTask } from './tuning.js';
import { nameOf, variantOf } from './variant.js';

/** How the GPU engine uses its device. */
export interface GpuOptions {
  /** The most device memory to use, in bytes. WebGPU does not tell how much there is. Default 2·10⁹. */
  readonly memory?: number;
  /** The lanes that share each chain, a power of two. The default, `auto`, times the candidates on the device. */
  readonly team?: 'auto' | number;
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
  /** The team for a task when the number of chains is free. From then on `suggestChains` goes by it, not by a guess. */
  chooseTeam(task: Task): Promise<number>;
  /** What the kernel counts in each pass of a measured sweep of one chain, once its string has its full length. */
  countSteps(task: Task, team: number): Promise<PassCount[]>;
}

const DEFAULT_MEMORY = 2e9;
/** A string that starts empty is within a few percent of its length after this many sweeps. */
const GROWING_SWEEPS = 5;

const trialOf = (task: Task, chains: number): RunSpec => ({ task, seed: 0, chains, groupSize: chains });

/** The chain in WGSL, on a device that stays the caller's: disposing of the engine does not destroy it. */
export function createGpuEngine(
  gpuDevice: GPUDevice,
  { memory = DEFAULT_MEMORY, team: wanted = 'auto' }: GpuOptions = {},
): GpuEngine {
  if (!(memory > 0)) throw new InputError(`The GPU memory budget must be positive, but is ${memory}.`);
  const room = roomOf(gpuDevice.limits, memory);
  if (wanted !== 'auto') checkTeam(wanted, room);
  const device = new Device(gpuDevice);
  const adapter = describeAdapter(gpuDevice.adapterInfo);
  const waits = { dispatches: 0, readback: 0 };
  const candidates = wanted === 'auto' ? candidateTeams(room, adapter) : [wanted];
  /** Timings carry over to tasks with the same kernel and sites, and to numbers of chains within a factor of two. */
  const timed = new Map<string, number>();
  const keyOf = (task: Task, chains?: number) =>
    [
      nameOf(variantOf(layoutOf(task), room)),
      chainShape(task.model).sites,
      chains && Math.ceil(Math.log2(chains)),
    ].join();
  let lastTeam = wanted === 'auto' ? undefined : wanted;

  async function withTrial<Value>(
    spec: RunSpec,
    setting: Pick<Setting, 'team' | 'counting'>,
    use: (chains: GpuChains) => Promise<Value>,
  ): Promise<Value> {
    const chains = await openChains({ device, room, waits: { ...waits }, ...setting }, [spec]);
    try {
      await chains.rehearse(GROWING_SWEEPS);
      return await use(chains);
    } finally {
      await chains.dispose();
    }
  }

  /** Times the teams with which the specs fit. Without `chains`, each has its default number. */
  async function teamFor(task: Task, specsOf: (team: number) => readonly RunSpec[], chains?: number) {
    const teams = candidates.filter((team) => fits(specsOf(team), team, room));
    if (teams.length === 0) return candidates[0];
    const known = timed.get(keyOf(task, chains));
    if (known && teams.includes(known)) return known;
    const speedOf = (team: number) => {
      const count = Math.min(chains ?? Infinity, defaultChains(task, team, room, adapter));
      return withTrial(
        trialOf(trialTask(task), count),
        { team },
        async (trial) => count * (await trial.sweepsPerSecond()),
      );
    };
    const team = await fastestTeam(teams, likelyTeam(task, teams), speedOf);
    timed.set(keyOf(task, chains), team);
    return team;
  }

  const suggestChains = (task: Task) =>
    defaultChains(task, timed.get(keyOf(task)) ?? likelyTeam(task, candidates), room, adapter);

  return {
    name: 'gpu',
    adapter,
    waits,
    get team() {
      return lastTeam;
    },
    largestTeam: largestTeam(room),
    suggestChains,
    checkFit: (specs) => checkFit(specs, candidates[0], room),
    async chooseTeam(task) {
      const specsOf = (team: number) => [trialOf(task, defaultChains(task, team, room, adapter))];
      const team = await teamFor(task, specsOf);
      timed.set(keyOf(task, suggestChains(task)), team);
      return team;
    },
    async open(specs, snapshots) {
      const chains = sum(specs.map((spec) => spec.chains));
      const team = specs.length > 0 ? await teamFor(specs[0].task, () => specs, chains) : candidates[0];
      const opened = await openChains({ device, room, waits, team }, specs, snapshots);
      lastTeam = team;
      return opened;
    },
    async countSteps(task, team) {
      checkTeam(team, room);
      return withTrial(trialOf(task, 1), { team, counting: true }, (chains) => chains.countSweep());
    },
    dispose: async () => {},
  };
}
