import { CONTROL_BYTES, DISPATCHES_PER_SUBMISSION, type Buffers } from './buffers.js';
import { awaitedLater } from './device.js';
import type { Pace } from './pace.js';
import type { Timeline } from './timeline.js';

/** The ticks in one dispatch, but for the rest of its last grain: an eighth of the turns after which llvmpipe ends all loops. */
export const DISPATCH_TICKS = 2 ** 13;
/** Takes a few halvings to reach 1; see `checkLoopsStillRun`. */
const CANARY = 16;

/** Sweeps of one kind, measured or not, and how many of their ticks the device takes at a time. */
export interface Course {
  /** What a stopwatch calls them. */
  readonly label: string;
  readonly isMeasured: boolean;
  readonly timeline: Timeline;
  readonly pace: Pick<Pace, 'ticks' | 'record'>;
}

/** Cuts sweeps into dispatches and dispatches into submissions. One submission runs while the next one waits. */
export class Dispatcher {
  /** Seconds in which a submission has been under way. */
  busy = 0;
  readonly totals = { submissions: 0, dispatches: 0 };
  private readonly controls = new Uint32Array((DISPATCHES_PER_SUBMISSION * CONTROL_BYTES) / 4);
  private count = 0;
  private ticks = 0;
  private running: Promise<void> = Promise.resolve();
  private lastEnd = 0;

  constructor(
    private readonly buffers: Buffers,
    private readonly pipelines: readonly GPUComputePipeline[],
  ) {}

  /** Adds sweeps to the queue. `bin` and `witness` are those of the kernel's `Control`. `isOver` can end that midway. */
  async add(
    course: Course,
    sweeps: number,
    bin: number,
    witness: number,
    isOver?: () => unknown,
  ): Promise<void> {
    const { timeline, pace } = course;
    for (let [left, tick] = [sweeps, 0]; left > 0;) {
      if (this.ticks >= pace.ticks || this.count === DISPATCHES_PER_SUBMISSION) await this.submit(course);
      if (isOver?.()) return;
      const room = Math.min(DISPATCH_TICKS, pace.ticks);
      const repeats = tick > 0 ? 1 : Math.max(1, Math.min(left, Math.floor(room / timeline.ticks)));
      const end = timeline.roundUp(tick + room);
      const control = timeline.between(tick, end);
      control.push(repeats, bin, witness, CANARY);
      this.controls.set(control, (this.count++ * CONTROL_BYTES) / 4);
      this.ticks += repeats * (end - tick);
      tick = end % timeline.ticks;
      if (tick === 0) left -= repeats;
    }
  }

  /** Submits what has been added, and waits for the submission before it. */
  async submit({ label, pace }: Course): Promise<void> {
    const { ticks, running } = this;
    if (this.count === 0) return;
    const submitted = performance.now();
    const { device } = this.buffers;
    device.underWay++;
    const ended = device.attempt(() => this.encode(label)).finally(() => device.underWay--);
    this.totals.submissions++;
    this.totals.dispatches += this.count;
    [this.count, this.ticks] = [0, 0];
    this.running = awaitedLater(
      ended.then(() => {
        const began = Math.max(submitted, this.lastEnd);
        this.lastEnd = performance.now();
        const seconds = (this.lastEnd - began) / 1000;
        this.busy += seconds;
        pace.record(ticks, seconds);
      }),
    );
    await running;
  }

  /** Waits for all that has been submitted. */
  drain(): Promise<void> {
    return this.running;
  }

  private encode(label: string): Promise<unknown> {
    const { device, control, shards, ofShards } = this.buffers;
    const { queue } = device.raw;
    queue.writeBuffer(control, 0, this.controls, 0, (this.count * CONTROL_BYTES) / 4);
    device.compute(label, (pass) =>
      shards.forEach(({ blocks }, shard) => {
        pass.setPipeline(this.pipelines[shard]);
        for (let dispatch = 0; dispatch < this.count; dispatch++) {
          pass.setBindGroup(0, ofShards[shard].bindGroup, [dispatch * CONTROL_BYTES]);
          pass.dispatchWorkgroups(blocks.length);
        }
      }),
    );
    return queue.onSubmittedWorkDone();
  }
}
