import {
  addBins,
  emptyBins,
  timed,
  type Bin,
  type Chains,
  type Engine,
  type GroupBins,
  type Snapshot,
} from '@magnon/engine';
import { Auditor } from './audit.js';
import { checkFaults } from './bins.js';
import type { Buffers } from './buffers.js';
import { awaitedLater } from './device.js';
import { digestOnDevice } from './digests.js';
import { Dispatcher, type Course } from './dispatcher.js';
import type { Piece } from './errand.js';
import { OutOfMemoryError } from './errors.js';
import type { Extents, Pass, WormTicks } from './extents.js';
import { NO_BIN } from './generated/kernel.js';
import { largest, sum } from './layout.js';
import type { Paces } from './pace.js';
import { digestsOf, readAll, statesOf } from './readback.js';
import { LINKING, MEASURING, SWEEPING, Timeline } from './timeline.js';
import { nameOf } from './variant.js';

/** Chains whose next call can be made to replay one of them on the host. */
export type ReplayedChains = Chains & Pick<GpuChains, 'replayNext'>;

/** What all chains of an engine share. */
export interface Services {
  readonly paces: Paces;
  readonly replayEngine: Engine;
  /** The chains add to this when they are disposed of. */
  readonly waits: Waits;
  /** From this many chains on, their digests are computed on the device. */
  readonly fewestToHash: number;
}

/** Seconds for which a run has waited. The rest of its time is the host's own work. */
export interface Waits {
  /** For dispatches. */
  dispatches: number;
  /** For bins, snapshots and digests to arrive and be checked, with no sweep under way. */
  readback: number;
}

const SUBMISSIONS_PER_ROUND = 8;
const NO_WITNESS = 2 ** 32 - 1;

/**
 * Chains on a device. A call is cut into rounds of about a second. Each round's bins are read back while the next
 * round runs.
 */
export class GpuChains implements Chains {
  protected readonly dispatcher: Dispatcher;
  protected readonly auditor: Auditor;
  protected readonly courses: Readonly<Record<'linking' | 'sweeping' | 'measuring', Course>>;
  /** Whether the next bins must wait for their replay. */
  private isDoubted = true;
  /** The copy of a snapshot lies in the host's memory, outside the budget, and a driver may limit that. */
  private wasRefusedCopy = false;

  constructor(
    protected readonly buffers: Buffers,
    pipelines: readonly GPUComputePipeline[],
    protected readonly extents: { readonly loops: readonly Extents[]; readonly worms: readonly WormTicks[] },
    private readonly services: Services,
  ) {
    this.dispatcher = new Dispatcher(buffers, pipelines);
    this.auditor = new Auditor(buffers, services.replayEngine);
    const invocations = buffers.team * sum(buffers.specs.map(({ chains }) => chains));
    const kernels = buffers.shards.map(({ variant }) => nameOf(variant));
    const ofWorms = (part: keyof WormTicks) => largest(extents.worms.map((ticks) => ticks[part]));
    const dense = new Timeline(extents.loops, ['link']).ticks || ofWorms('dense');
    const courseOf = (label: string, passes: readonly Pass[], wormTicks = 0): Course => {
      const timeline = new Timeline(extents.loops, passes);
      const sweepTicks = timeline.ticks + wormTicks;
      const load = { team: buffers.team, invocations, sweepTicks, denseShare: dense / sweepTicks };
      const pace = services.paces.start([label, ...new Set(kernels)].join('/'), load);
      return { label, timeline, wormTicks, pace, isMeasured: passes === MEASURING };
    };
    this.courses = {
      linking: courseOf('linking', LINKING),
      sweeping: courseOf('sweeping', SWEEPING, ofWorms('sweeping')),
      measuring: courseOf('measuring', MEASURING, ofWorms('measuring')),
    };
  }

  /** Finds the loops of the strings that have just been written. */
  async link(): Promise<void> {
    if (this.extents.loops.length > 0) await this.runUnaudited([this.courses.linking], 1);
  }

  thermalize(sweeps: number, signal?: AbortSignal): Promise<void> {
    return this.run([sweeps], undefined, signal).catch((error: unknown) => this.auditor.rethrow(error));
  }

  /** The first bins are given out once they have passed a replay. Later ones are checked by `snapshot` or `digests`. */
  async sample(binSweeps: readonly number[], signal?: AbortSignal): Promise<GroupBins[]> {
    const result = this.buffers.specs.map((spec) => emptyBins(spec, binSweeps.length));
    await this.run(binSweeps, result, signal).catch((error: unknown) => this.auditor.rethrow(error));
    if (this.isDoubted) await this.asReadback(this.auditor.settle());
    this.isDoubted = false;
    return result;
  }

  /** Has the next call of `sample` wait for a replay of its last sweeps, whether or not one is due. */
  replayNext(): void {
    this.isDoubted = true;
  }

  snapshot(): Promise<Snapshot[]> {
    return this.asReadback(this.checked(() => readAll(this.buffers, { wanted: 'states' }).then(statesOf)));
  }

  snapshotBehind(behind: AbortSignal): ReturnType<Required<Chains>['snapshotBehind']> {
    if (this.wasRefusedCopy) return undefined;
    const arrival = this.checked(() => readAll(this.buffers, { wanted: 'both', behind }));
    return arrival.then(
      (specs) => ({ snapshots: statesOf(specs), digests: digestsOf(specs) }),
      (error: unknown) => {
        if (!(error instanceof OutOfMemoryError)) throw error;
        this.wasRefusedCopy = true;
        return undefined;
      },
    );
  }

  digests(): Promise<string[]> {
    const { buffers } = this;
    const areFew = sum(buffers.specs.map(({ chains }) => chains)) < this.services.fewestToHash;
    const onHost = () => readAll(buffers, { wanted: 'digests' }).then(digestsOf);
    return this.asReadback(this.checked(areFew ? onHost : () => digestOnDevice(buffers)));
  }

  async dispose(): Promise<void> {
    this.auditor.end();
    // A failure has been reported by the call that met it.
    await this.dispatcher.drain().catch(() => {});
    this.services.waits.dispatches += this.dispatcher.busy;
    this.buffers.destroy();
  }

  /** Gives what `read` finds, once the device's last sweeps have passed a replay. */
  private async checked<Value>(read: () => Promise<Value>): Promise<Value> {
    const [, value] = await Promise.all([this.auditor.settle(), read()]).catch((error: unknown) =>
      this.auditor.rethrow(error),
    );
    return value;
  }

  /** Runs so many sweeps of each course in turn, and gives the head of `bins`. */
  protected async runUnaudited(
    courses: readonly Course[],
    sweeps: number,
    isOver?: () => boolean,
  ): Promise<Uint32Array> {
    const { device, bins, binLayout } = this.buffers;
    for (const course of courses) {
      const bin = course.isMeasured ? binLayout.startOf(0) : NO_BIN;
      await this.dispatcher.add(course, [{ sweeps, bin }], NO_WITNESS, isOver);
      await this.dispatcher.submit(course);
    }
    const size = 4 * binLayout.startOf(courses[0].isMeasured ? 1 : 0);
    const [[head]] = await Promise.all([
      device.read([{ buffer: bins, offset: 0, size, clear: true }]),
      this.dispatcher.drain(),
    ]);
    checkFaults(head);
    return head;
  }

  /** Without `result`, nothing is measured. */
  private async run(binSweeps: readonly number[], result?: Bin[][][], signal?: AbortSignal): Promise<void> {
    const course = result ? this.courses.measuring : this.courses.sweeping;
    let arrived: Promise<unknown> = Promise.resolve();
    for (const pieces of this.roundsOf(binSweeps, course)) {
      const round = await this.startRound(pieces, course, result, signal);
      await arrived;
      arrived = round.arrived;
    }
    await this.dispatcher.drain();
    await this.asReadback(arrived);
  }

  private *roundsOf(binSweeps: readonly number[], { pace, timeline, wormTicks }: Course): Generator<Piece[]> {
    let pieces: Piece[] = [];
    let room = 0;
    for (const [bin, length] of binSweeps.entries()) {
      for (let left = length; left > 0;) {
        if (pieces.length === 0)
          room = Math.ceil((SUBMISSIONS_PER_ROUND * pace.ticks) / (timeline.ticks + wormTicks));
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

  /** Submits a round. `arrived` settles once its bins have been added to `result`. */
  private async startRound(
    pieces: readonly Piece[],
    course: Course,
    result?: Bin[][][],
    signal?: AbortSignal,
  ): Promise<{ arrived: Promise<unknown> }> {
    const { dispatcher, auditor } = this;
    const { device, bins, binLayout } = this.buffers;
    const all = sum(pieces.map(({ sweeps }) => sweeps));
    const followed = Math.min(all, auditor.reach);
    const add = (from: number, to: number, witness: number) => {
      const between: Piece[] = [];
      for (let [slot, start] = [0, 0]; start < to; start += pieces[slot++].sweeps) {
        const sweeps = Math.min(to, start + pieces[slot].sweeps) - Math.max(from, start);
        if (sweeps > 0) between.push({ sweeps, bin: result ? binLayout.startOf(slot) : NO_BIN });
      }
      return dispatcher.add(course, between, witness, () => signal?.throwIfAborted());
    };
    await add(0, all - followed, NO_WITNESS);
    await dispatcher.submit(course);
    const witness = auditor.follow(followed, course.isMeasured, course.isMeasured && this.isDoubted);
    await add(all - followed, all, witness.block.firstChain + witness.seat);
    const submitted = dispatcher.submit(course);
    const size = 4 * binLayout.startOf(result ? pieces.length : 0);
    const arrived = device.read([{ buffer: bins, offset: 0, size, clear: true }]).then(([words]) => {
      checkFaults(words);
      if (result) this.collect(words, pieces, result);
      return binLayout.witness(words, witness.block.spec);
    });
    auditor.followed(witness, result && arrived);
    void awaitedLater(arrived);
    await submitted;
    return { arrived };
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
    const { value, seconds } = await timed(() => arrival);
    this.services.waits.readback += seconds;
    return value;
  }
}
