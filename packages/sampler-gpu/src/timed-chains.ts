import { GROWING_SWEEPS, secondsPerSweep } from '@magnon/engine';
import { readTallies, type PassCount } from './bins.js';
import { GpuChains, type ReplayedChains } from './chains.js';
import { DISPATCH_TICKS, type Course } from './dispatcher.js';
import { sum } from './layout.js';
import { Stopwatch } from './stopwatch.js';
import { MEASURING, Timeline } from './timeline.js';

/** Chains that can also time their own work. */
export type ProfiledChains = ReplayedChains & Pick<TimedChains, 'profile' | 'timePasses' | 'digests'>;

/** What the device has done during some calls. */
export interface Profile {
  /** The time of its kernels by its own clock. It is absent if the device shows none. */
  readonly deviceSeconds?: number;
  readonly submissions: number;
  readonly dispatches: number;
  /** The host's bound on the turns of the kernel's loops in one measured sweep, and those that a submission now gets. */
  readonly ticksPerSweep: number;
  readonly ticksPerSubmission: number;
  /** The time that replays took on the CPU meanwhile. */
  readonly replaySeconds: number;
}

/** A timing lasts this long at least, in submissions this long, unless it has had this many sweeps. */
const TIMING = { seconds: 0.05, submissionSeconds: 0.005, mostSweeps: 2 ** 12 };
/** In so many sweeps a chain's worms can grow a thousandfold in number. */
const TUNING_SWEEPS = 2 * GROWING_SWEEPS;
/** The device's seconds after which the trial of worms is given up. */
const WORM_PATIENCE = 0.5;

/** Chains on a device that can also be timed, as a trial of the tuner's or in a profile. */
export class TimedChains extends GpuChains {
  /**
   * Grows the strings of a trial, in measured sweeps whose results go nowhere and are not replayed. They also find the
   * pace. Worms must thermalize first, since nothing else raises their number to that of a run.
   * Once `isOver` says so the sweeps end wherever they are, and only `dispose` is left.
   */
  async rehearse(isOver?: () => boolean): Promise<void> {
    const hasWorms = this.extents.worms.length > 0;
    if (hasWorms) await this.runUnaudited([this.courses.sweeping], TUNING_SWEEPS, isOver);
    await this.runUnaudited([this.courses.measuring], hasWorms ? 1 : GROWING_SWEEPS, isOver);
  }

  /** The seconds of a sweep in a trial. A timing counts once its submissions are long beside the host's delays. */
  secondsPerSweep(kind: 'measuring' | 'sweeping'): Promise<number> {
    const { dispatcher } = this;
    let before = 0;
    return secondsPerSweep(
      (sweeps) => ((before = dispatcher.totals.submissions), this.runUnaudited([this.courses[kind]], sweeps)),
      {
        seconds: TIMING.seconds,
        clock: () => dispatcher.busy,
        isSound: ({ sweeps, seconds }) =>
          sweeps >= TIMING.mostSweeps ||
          seconds / (dispatcher.totals.submissions - before) >= TIMING.submissionSeconds,
      },
    );
  }

  /**
   * The seconds of the sweeps of a new trial with worms. One lane may need longer for a sweep than a run has in all, so
   * unless the rehearsal ends soon they are estimated from the ticks that it has taken.
   */
  async timeWorms(): Promise<{ thermalizing: number; measuring: number }> {
    const { dispatcher, courses } = this;
    const isOver = () => dispatcher.busy > WORM_PATIENCE;
    await this.rehearse(isOver);
    const isCut = isOver();
    const secondsOf = async (kind: 'measuring' | 'sweeping') =>
      isCut ? (courses[kind].wormTicks * dispatcher.busy) / dispatcher.wormTicks : this.secondsPerSweep(kind);
    return { measuring: await secondsOf('measuring'), thermalizing: await secondsOf('sweeping') };
  }

  /** The counts of one measured sweep in a trial, in dispatches of full length whatever the device's speed. */
  async countSweep(): Promise<PassCount[]> {
    const pace = { ticks: DISPATCH_TICKS, record: () => {} };
    return readTallies(await this.runUnaudited([{ ...this.courses.measuring, pace }], 1));
  }

  /** Makes some calls on these chains, and gives their value with what the device did for them. */
  async profile<Value>(calls: () => Promise<Value>): Promise<Profile & { readonly value: Value }> {
    const { dispatcher, auditor, courses } = this;
    const before = { ...dispatcher.totals, replaySeconds: auditor.seconds };
    const { value, seconds } = await this.byDeviceClock(calls);
    return {
      value,
      deviceSeconds: seconds && sum(Object.values(seconds)),
      submissions: dispatcher.totals.submissions - before.submissions,
      dispatches: dispatcher.totals.dispatches - before.dispatches,
      ticksPerSweep: courses.measuring.timeline.ticks + courses.measuring.wormTicks,
      ticksPerSubmission: courses.measuring.pace.ticks,
      replaySeconds: auditor.seconds - before.replaySeconds,
    };
  }

  /**
   * The device's seconds in each pass of one measured sweep, as the mean of some whose bins are dropped. Each pass gets
   * dispatches of its own for this. It gives undefined if the device shows no clock, and for worms, whose stages the
   * host cannot part.
   */
  async timePasses(sweeps: number): Promise<Record<string, number> | undefined> {
    if (this.extents.worms.length > 0) return undefined;
    // These sweeps have no witness, so those before must be replayed first.
    await this.auditor.settle();
    const pace = { ticks: this.courses.measuring.pace.ticks, record: () => {} };
    const passes = MEASURING.map((pass) => ({
      label: pass,
      timeline: new Timeline(this.extents.loops, [pass]),
      wormTicks: 0,
      pace,
      isMeasured: true,
    }));
    const sweep = passes.filter(({ timeline }) => timeline.ticks > 0);
    const { seconds } = await this.byDeviceClock(() =>
      this.runUnaudited(new Array<Course[]>(sweeps).fill(sweep).flat(), 1),
    );
    return seconds && Object.fromEntries(Object.entries(seconds).map(([pass, all]) => [pass, all / sweeps]));
  }

  private async byDeviceClock<Value>(calls: () => Promise<Value>) {
    const { device } = this.buffers;
    const stopwatch = device.raw.features.has('timestamp-query') ? new Stopwatch(device) : undefined;
    device.stopwatch = stopwatch;
    const value = await calls().finally(() => (device.stopwatch = undefined));
    return { value, seconds: await stopwatch?.read() };
  }
}
