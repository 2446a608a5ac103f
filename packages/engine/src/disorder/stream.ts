import type { Checkpoint } from '../batch.js';
import { addBins, type GroupBins } from '../bins.js';
import type { Chains, Engine } from '../engine.js';
import { countColumns } from '../kinds/kinds.js';
import { cutIntoBins, emptyBins, progressOf, type Run, type RunRecord, type Stream } from '../record.js';
import { fits } from '../size.js';
import { combineDigests, digestSnapshot } from '../snapshot.js';
import type { RunSpec, Task } from '../task.js';
import { CHAINS_PER_REALIZATION } from './realization.js';
import { addGroups, tallierOf } from './tally.js';

/**
 * A slice takes about this long, so that progress and interrupts are prompt. It ends by handing over all the sums of every
 * chain, so that of a large wave is longer, which keeps this a small part of it.
 */
const SLICE = { seconds: 0.25, growth: 8, secondsPerSum: 2e-5, longestSeconds: 4 };
/**
 * Short chains come in waves of up to so many times what fills the engine, within these limits. A larger wave would
 * outlive the garbage collector's quick passes, and its remains would pile up.
 */
const WAVE = { times: 64, mostChains: 2 ** 11, mostSums: 2 ** 21 };

/** The most chains of a task whose sums a wave should hold. */
export const mostInWave = (task: Task): number => WAVE.mostSums / countColumns(task).total;

/** The chains of some realizations, which are open together. */
interface Wave {
  readonly spec: RunSpec;
  readonly chains: Chains;
  readonly began: number;
  /** Thermalization included. */
  swept: number;
  bins: GroupBins;
}

/**
 * A run with disorder. It takes one wave of realizations after another through all their sweeps, and keeps only their
 * tally. A checkpoint therefore holds no chains, and the wave under way is done again after it.
 */
export class Streaming {
  readonly runs: readonly Run[];
  private readonly tally: ReturnType<typeof tallierOf>;
  private wave?: Wave;
  /** In sweeps of one chain. */
  private rate = 0;
  private lastSlice = 0;
  /** What the last wave took for each of its chains, in seconds. */
  private chainSeconds = Infinity;

  constructor(
    private readonly engine: Engine,
    private readonly run: Run,
    private readonly stream: Stream,
    private record: RunRecord,
    private clock: number,
    private readonly onCheckpoint?: (checkpoints: Checkpoint[]) => unknown,
  ) {
    this.runs = [run];
    this.tally = tallierOf(run.spec);
  }

  /** From 0 to 1. A wave that has begun is finished, whatever the time. */
  get progress(): number {
    return Math.min(progressOf(this.run, this.record), this.wave ? 1 - Number.EPSILON : 1);
  }

  get current(): readonly RunRecord[] {
    return [this.record];
  }

  async checkpoint(): Promise<Checkpoint[]> {
    const checkpoints = await this.bareCheckpoint();
    this.onCheckpoint?.(checkpoints);
    return checkpoints;
  }

  async checkpointBehind(keep?: (checkpoints: Checkpoint[]) => unknown): Promise<boolean> {
    const checkpoints = await this.checkpoint();
    await keep?.(checkpoints);
    return true;
  }

  async bareCheckpoint(): Promise<Checkpoint[]> {
    return [{ record: this.record, snapshot: [] }];
  }

  async close(): Promise<void> {
    const { wave } = this;
    this.wave = undefined;
    await wave?.chains.dispose();
  }

  async advance(signal?: AbortSignal): Promise<void> {
    const [{ thermalization }, { stream }] = [this.run, this];
    const wave = (this.wave ??= await this.open());
    const [began, count, measured] = [performance.now(), wave.spec.chains, wave.swept - thermalization];
    const useful = count * countColumns(wave.spec.task).total * SLICE.secondsPerSum;
    const seconds = Math.max(SLICE.seconds, Math.min(useful, SLICE.longestSeconds));
    const wanted = Math.min(this.rate * seconds, SLICE.growth * this.lastSlice) / count;
    const slice = Math.min(
      Math.max(1, Math.floor(wanted)),
      measured < 0 ? -measured : stream.sweeps - measured,
    );
    if (measured < 0) await wave.chains.thermalize(slice, signal);
    else {
      const half = Math.ceil(stream.sweeps / 2);
      const [pieces] = await wave.chains.sample(cutIntoBins(measured, measured + slice, half), signal);
      const from = Math.floor(measured / half);
      wave.bins = wave.bins.map((halves, chain) =>
        halves.map((bin, at) => {
          const piece = pieces[chain][at - from];
          return !piece ? bin : bin.samples > 0 ? addBins(bin, piece) : piece;
        }),
      );
    }
    wave.swept += slice;
    this.lastSlice = Math.max(this.lastSlice, count * slice);
    if (count * slice * SLICE.growth >= this.lastSlice)
      this.rate = (1000 * count * slice) / Math.max(performance.now() - began, 0.01);
    if (wave.swept === thermalization + stream.sweeps) await this.finish(wave);
  }

  private async open(): Promise<Wave> {
    const [{ spec, goal }, { stream }] = [this.run, this];
    const done = this.record.tally?.count ?? 0;
    const limit = Math.min(WAVE.times * spec.chains, WAVE.mostChains, mostInWave(spec.task));
    const secondsLeft = 'seconds' in goal ? goal.seconds - this.record.seconds : Infinity;
    const wanted = Math.min(limit, Math.min(2 * SLICE.seconds, secondsLeft) / this.chainSeconds);
    let chains = CHAINS_PER_REALIZATION * Math.ceil(spec.chains / CHAINS_PER_REALIZATION);
    while (2 * chains <= wanted && fits(this.engine, [{ ...spec, chains: 2 * chains }])) chains *= 2;
    const own = {
      ...spec,
      firstChain: CHAINS_PER_REALIZATION * (stream.first + done),
      chains: Math.min(chains, CHAINS_PER_REALIZATION * (stream.count - done)),
      groupSize: 1,
    };
    const began = performance.now();
    return { spec: own, chains: await this.engine.open([own]), began, swept: 0, bins: emptyBins(own, 2) };
  }

  private async finish({ spec, chains, bins: raw, began }: Wave): Promise<void> {
    const [digest] = await (chains.digests?.() ?? chains.snapshot().then((all) => all.map(digestSnapshot)));
    await this.close();
    const { record, run, stream } = this;
    const { count = 0, rows: earlier = [] } = record.tally ?? {};
    const { bins, rows } = this.tally(stream.first + count, raw);
    const now = performance.now();
    this.record = {
      spec: { ...run.spec, firstChain: CHAINS_PER_REALIZATION * stream.first },
      thermalized: run.thermalization,
      sweeps: stream.sweeps,
      binSweeps: Math.ceil(stream.sweeps / 2),
      bins: addGroups(record.bins, bins),
      seconds: record.seconds + (now - this.clock) / 1000,
      digest: combineDigests(count > 0 ? [record.digest, digest] : [digest]),
      tally: { count: count + spec.chains / CHAINS_PER_REALIZATION, rows: [...earlier, rows] },
    };
    [this.clock, this.chainSeconds] = [now, (now - began) / 1000 / spec.chains];
  }
}
