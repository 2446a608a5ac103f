import { chainShape, sweepWork, usesWorms, wallSeconds, type RunSpec, type Task } from '@magnon/engine';
import type { AdapterDescription } from './adapter.js';
import { checkFit, fits } from './fit.js';
import { layoutOf, sum } from './layout.js';
import { openChains, type Setting } from './open.js';
import type { TimedChains } from './timed-chains.js';
import { defaultChains, fastestTeam, fillingLoad, likelyTeam, trialTask } from './tuning.js';
import { nameOf, variantOf } from './variant.js';

/** One timing by which a team or a number of chains was chosen. */
export interface TeamTiming {
  readonly team: number;
  readonly chains: number;
  /** Those of all the chains together, on a shortened string. It is 0 if the timing was given up as too long. */
  readonly sweepsPerSecond: number;
}

/** The seconds of one sweep of so many chains of a task's `trialTask`, without measurements and with them. */
export interface SweepTimes {
  readonly chains: number;
  readonly thermalizing: number;
  readonly measuring: number;
}

/** A trial is given up after this many times the sweeping of the search's first, or after this long if that is more. */
const PATIENCE = { times: 3, leastSeconds: 0.5 };

export const trialOf = (task: Task, chains: number): RunSpec => ({
  task,
  seed: 0,
  chains,
  groupSize: chains,
});

/** Finds by timing how many invocations fill a device, and which team is the fastest for a task. */
export class Tuner {
  readonly timings: TeamTiming[] = [];
  private load?: number;
  /** Timings carry over to tasks with the same kernel and sites, and to numbers of chains within a factor of two. */
  private readonly timed = new Map<string, number>();
  /** Those of the fastest team in a search, so that its chains need not be opened again. */
  private readonly times = new WeakMap<Task, SweepTimes>();
  private readonly ofWaves = new WeakMap<Task, number>();

  constructor(
    private readonly setting: Omit<Setting, 'team'>,
    private readonly adapter: AdapterDescription,
    private readonly candidates: readonly number[],
  ) {}

  /** A worm is one chain of dependent loads, which lanes cannot share, and all that is open together has one team. */
  candidatesFor(specs: readonly Pick<RunSpec, 'task'>[]): readonly number[] {
    return specs.some(({ task }) => usesWorms(task)) ? [1] : this.candidates;
  }

  suggestChains(task: Task): number {
    return this.chainsFor(task, this.presumedTeam(task));
  }

  /** The team when the number of chains is free. */
  async chooseTeam(task: Task, isRough = false): Promise<number> {
    await this.findLoad(task);
    const team = isRough
      ? this.presumedTeam(task)
      : await this.teamFor(task, (lanes) => [trialOf(task, this.chainsFor(task, lanes))]);
    this.timed.set(this.keyOf(task, this.suggestChains(task)), team);
    return team;
  }

  /** With the team and the chains that the task would now get. */
  async timeSweeps(task: Task): Promise<SweepTimes> {
    const chains = this.suggestChains(task);
    const known = this.times.get(task);
    if (known?.chains === chains) return known;
    await this.time(task, this.presumedTeam(task), chains, { toBeat: 0 });
    return this.timeSweeps(task);
  }

  /** The team for specs that open together. With disorder, a run's later waves keep that of its first, whatever their size. */
  async teamToOpen(specs: readonly RunSpec[]): Promise<number> {
    if (specs.length === 0) return this.candidates[0];
    const [{ task, firstChain }] = specs;
    const isWave = specs.length === 1 && task.model.disorder;
    const kept = isWave && firstChain && this.ofWaves.get(task);
    if (kept && fits(specs, kept, this.setting.room)) return kept;
    const team = await this.teamFor(task, () => specs, sum(specs.map(({ chains }) => chains)));
    if (isWave) this.ofWaves.set(task, team);
    return team;
  }

  /** Times the teams with which the specs fit. Without `chains`, each has its default number. */
  async teamFor(task: Task, specsOf: (team: number) => readonly RunSpec[], chains?: number): Promise<number> {
    const candidates = this.candidatesFor(specsOf(1));
    const teams = candidates.filter((team) => fits(specsOf(team), team, this.setting.room));
    if (teams.length <= 1) return teams.at(0) ?? candidates[0];
    const known = this.timed.get(this.keyOf(task, chains));
    if (known && teams.includes(known)) return known;
    let patience: number | undefined;
    let toBeat = chains === undefined ? 0 : Infinity;
    const team = await fastestTeam(teams, likelyTeam(task, teams), async (lanes) => {
      const count = Math.min(chains ?? Infinity, this.chainsFor(task, lanes));
      const { speed, seconds } = await this.time(task, lanes, count, { patience, toBeat });
      toBeat = Math.max(toBeat, speed);
      patience ??= Math.max(PATIENCE.leastSeconds, PATIENCE.times * seconds);
      return speed;
    });
    this.timed.set(this.keyOf(task, chains), team);
    return team;
  }

  /** Opens chains whose results go nowhere, for as long as `use` needs them. */
  async withTrial<Value>(
    spec: RunSpec,
    own: Pick<Setting, 'team' | 'counting'>,
    use: (chains: TimedChains) => Promise<Value>,
  ): Promise<Value> {
    checkFit([spec], own.team, this.setting.room);
    const chains = await openChains(
      { ...this.setting, waits: { dispatches: 0, readback: 0 }, isTrial: true, ...own },
      [spec],
    );
    return use(chains).finally(() => chains.dispose());
  }

  private presumedTeam(task: Task): number {
    return this.timed.get(this.keyOf(task)) ?? likelyTeam(task, this.candidatesFor([{ task }]));
  }

  private chainsFor(task: Task, team: number, load = this.load): number {
    return defaultChains(task, team, this.setting.room, this.adapter, load);
  }

  private keyOf(task: Task, chains?: number): string {
    const kernel = nameOf(variantOf(layoutOf(task), this.setting.room));
    return [kernel, chainShape(task.model).sites, chains && Math.ceil(Math.log2(chains))].join();
  }

  /** It is found once, by the first task that has the chains for it. */
  private async findLoad(task: Task): Promise<void> {
    const team = likelyTeam(task, this.candidatesFor([{ task }]));
    if (this.adapter.software || !fits([trialOf(task, 1)], team, this.setting.room)) return;
    const work = sweepWork(trialTask(task));
    this.load ??= await fillingLoad(
      team * this.chainsFor(task, team),
      async (load) => work * (await this.time(task, team, this.chainsFor(task, team, load))).speed,
    );
  }

  /** A trial that is at least as fast as `toBeat` also times its sweeps without measurements. */
  private time(task: Task, team: number, chains: number, { patience = Infinity, toBeat = Infinity } = {}) {
    return this.withTrial(trialOf(trialTask(task), chains), { team }, async (trial) => {
      const began = wallSeconds();
      const seconds = () => wallSeconds() - began;
      const isOver = () => seconds() > patience;
      const ofWorms = usesWorms(task) ? await trial.timeWorms() : undefined;
      if (!ofWorms) await trial.rehearse(isOver);
      const speed = isOver()
        ? 0
        : chains / (ofWorms?.measuring ?? (await trial.secondsPerSweep('measuring')));
      this.timings.push({ team, chains, sweepsPerSecond: speed });
      const result = { speed, seconds: seconds() };
      if (speed >= toBeat) {
        const thermalizing = ofWorms?.thermalizing ?? (await trial.secondsPerSweep('sweeping'));
        this.times.set(task, { chains, thermalizing, measuring: chains / speed });
      }
      return result;
    });
  }
}
