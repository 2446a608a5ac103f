import {
  addBins,
  countColumns,
  groupsOf,
  type Bin,
  type Chains,
  type GroupBins,
  type Snapshot,
} from '@magnon/engine';
import { Auditor } from './audit.js';
import { checkFaults, readTallies, type PassCount } from './bins.js';
import type { Buffers } from './buffers.js';
import { awaitedLater } from './device.js';
import { DISPATCH_TICKS, Dispatcher, type Course } from './dispatcher.js';
import type { Extents, Pass } from './extents.js';
import { NO_BIN } from './generated/kernel.js';
import { sum } from './layout.js';
import { Pace } from './pace.js';
import { readStates } from './states.js';
import { LINKING, MEASURING, SWEEPING, Timeline } from './timeline.js';

/** Chains whose next call can be made to replay one of them on the host. */
export type ReplayedChains = Chains & Pick<GpuChains, 'replayNext'>;

/** Seconds for which a run has waited. The rest of its time is the host's own work. */
export interface Waits {
  /** For dispatches, less the replays done meanwhile, during which the device may have run dry. */
  dispatches: number;
  /** For bins and snapshots to arrive and be unpacked, with the device idle. */
  readback: number;
}

/** Sweeps that go into one of a call's bins. */
interface Piece {
  readonly bin: number;
  readonly sweeps: number;
}

const SUBMISSIONS_PER_ROUND = 8;
/** A timing lasts this long at least, unless it has had this many sweeps. */
const TIMING = { seconds: 0.05, mostSweeps: 2 ** 12 };
const NO_WITNESS = 2 ** 32 - 1;

/**
 * Chains on a device. A call is cut into rounds of about a second. Each round's bins are read back and checked while
 * the next round runs.
 */
export class GpuChains implements Chains {
  private readonly dispatcher: Dispatcher;
  private readonly auditor: Auditor;
  private readonly courses: Readonly<Record<'linking' | 'sweeping' | 'measuring', Course>>;

  constructor(
    private readonly buffers: Buffers,
    pipelines: readonly GPUComputePipeline[],
    extents: readonly Extents[],
    private readonly waits: Waits,
  ) {
    this.dispatcher = new Dispatcher(buffers, pipelines);
    this.auditor = new Auditor(buffers);
    const invocations = buffers.team * sum(buffers.specs.map(({ chains }) => chains));
    const courseOf = (passes: readonly Pass[]): Course => {
      const timeline = new Timeline(extents, passes);
      return { timeline, pace: new Pace(invocations, timeline.ticks) };
    };
    this.courses = {
      linking: courseOf(LINKING),
      sweeping: courseOf(SWEEPING),
      measuring: courseOf(MEASURING),
    };
  }

  /** Finds the loops of the strings that have just been written. */
  async link(): Promise<void> {
    await this.runUnaudited(this.courses.linking, 1);
  }

  /** Sweeps of a trial, whose results go nowhere and are not replayed. */
  async rehearse(sweeps: number): Promise<void> {
    await this.runUnaudited(this.courses.sweeping, sweeps);
  }

  /** The rate of measured sweeps in a trial. The first one also sets the pace, and so does not count. */
  async sweepsPerSecond(): Promise<number> {
    await this.runUnaudited(this.courses.measuring, 1);
    for (let sweeps = 1; ; sweeps *= 4) {
      const before = this.dispatcher.busy;
      await this.runUnaudited(this.courses.measuring, sweeps);
      const seconds = this.dispatcher.busy - before;
      if (seconds >= TIMING.seconds || sweeps >= TIMING.mostSweeps) return sweeps / seconds;
    }
  }

  /** The counts of one measured sweep in a trial, in dispatches of full length whatever the device's speed. */
  async countSweep(): Promise<PassCount[]> {
    const { timeline } = this.courses.measuring;
    const pace = { ticks: DISPATCH_TICKS, record: () => {} };
    return readTallies(await this.runUnaudited({ timeline, pace }, 1));
  }

  thermalize(sweeps: number, signal?: AbortSignal): Promise<void> {
    return this.run([sweeps], undefined, signal);
  }

  async sample(binSweeps: readonly number[], signal?: AbortSignal): Promise<GroupBins[]> {
    const result = this.buffers.specs.map((spec) => {
      const empty: Bin = { samples: 0, sums: new Array<bigint>(countColumns(spec.task).total).fill(0n) };
      return Array.from({ length: groupsOf(spec).count }, () => binSweeps.map(() => empty));
    });
    await this.run(binSweeps, result, signal);
    return result;
  }

  /** Has the first sweeps of the next call replayed, whether or not a replay is due. */
  replayNext(): void {
    this.auditor.demand();
  }

  snapshot(): Promise<Snapshot[]> {
    return this.asReadback(readStates(this.buffers));
  }

  async dispose(): Promise<void> {
    // A failure has been reported by the call that met it.
    await this.dispatcher.drain().catch(() => {});
    this.waits.dispatches += Math.max(0, this.dispatcher.busy - this.auditor.seconds);
    this.buffers.destroy();
  }

  /** Gives the head of `bins`. */
  private async runUnaudited(course: Course, sweeps: number): Promise<Uint32Array> {
    const { device, bins, binLayout } = this.buffers;
    const bin = course.timeline === this.courses.measuring.timeline ? binLayout.startOf(0) : NO_BIN;
    await this.dispatcher.add(course, sweeps, bin, NO_WITNESS);
    await this.dispatcher.submit(course);
    await this.dispatcher.drain();
    const [head] = await device.read([
      { buffer: bins, offset: 0, size: 4 * binLayout.startOf(0), clear: true },
    ]);
    checkFaults(head);
    return head;
  }

  /** Without `result`, nothing is measured. */
  private async run(binSweeps: readonly number[], result?: Bin[][][], signal?: AbortSignal): Promise<void> {
    const course = result ? this.courses.measuring : this.courses.sweeping;
    let checked = Promise.resolve();
    for (const pieces of this.roundsOf(binSweeps, course)) {
      const round = await this.startRound(pieces, course, result, signal);
      await checked;
      checked = round.checked;
    }
    await this.dispatcher.drain();
    await this.asReadback(checked);
  }

  private *roundsOf(binSweeps: readonly number[], { pace, timeline }: Course): Generator<Piece[]> {
    let pieces: Piece[] = [];
    let room = 0;
    for (const [bin, length] of binSweeps.entries()) {
      for (let left = length; left > 0;) {
        if (pieces.length === 0) room = Math.ceil((SUBMISSIONS_PER_ROUND * pace.ticks) / timeline.ticks);
        const sweeps = Math.min(left, room);
        pieces.push({ bin, sweeps });
        left -= sweeps;
        room -= sweeps;
        if (room > 0 && pieces.length < this.buffers.binLayout.capacity) continue;
        yield pieces;
        pieces = [];
      }
    }
    if (pieces.length > 0) yield pieces;
  }

  /** Submits a round. `checked` settles once its bins have arrived, been added to `result` and been verified. */
  private async startRound(
    pieces: readonly Piece[],
    course: Course,
    result?: Bin[][][],
    signal?: AbortSignal,
  ): Promise<{ checked: Promise<void> }> {
    const { device, bins, binLayout } = this.buffers;
    const witness = this.auditor.follow(sum(pieces.map(({ sweeps }) => sweeps)), Boolean(result), signal);
    for (const [slot, { sweeps }] of pieces.entries()) {
      const bin = result ? binLayout.startOf(slot) : NO_BIN;
      await this.dispatcher.add(course, sweeps, bin, witness?.chain ?? NO_WITNESS, signal);
    }
    const submitted = this.dispatcher.submit(course);
    const size = 4 * binLayout.startOf(result ? pieces.length : 0);
    const arrived = device.read([{ buffer: bins, offset: 0, size, clear: true }]).then(([words]) => {
      checkFaults(words);
      if (result) this.collect(words, pieces, result);
      return words;
    });
    const verified = witness?.verify(arrived.then((words) => binLayout.witness(words, witness.spec)));
    const checked = awaitedLater(Promise.all([arrived, verified]).then(() => {}));
    await submitted;
    return { checked };
  }

  private collect(words: Uint32Array, pieces: readonly Piece[], result: Bin[][][]): void {
    pieces.forEach(({ bin, sweeps }, slot) =>
      this.buffers.binLayout
        .decode(words, slot, sweeps)
        .forEach((groups, spec) =>
          groups.forEach(
            (added, group) => (result[spec][group][bin] = addBins(result[spec][group][bin], added)),
          ),
        ),
    );
  }

  private async asReadback<Value>(arrival: Promise<Value>): Promise<Value> {
    const began = performance.now();
    const value = await arrival;
    this.waits.readback += (performance.now() - began) / 1000;
    return value;
  }
}
