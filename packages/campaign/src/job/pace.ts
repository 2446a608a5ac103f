import { setImmediate as nextTurn } from 'node:timers/promises';

export interface Pacing {
  /** Stops with a checkpoint before this much time has passed. */
  readonly limitSeconds?: number;
  /**
   * The time between checkpoints. By default it doubles from 5 s up to 5 min, so that there are early results, but is
   * always long enough to keep their cost below 1%.
   */
  readonly checkpointSeconds?: number;
  /** Stops with a checkpoint after the sweeps under way. */
  readonly signal?: AbortSignal;
}

/** Unwinds a job whose state has just been saved. */
export class Stopped extends Error {}

const INTERVAL = { least: 5, most: 300, timesCost: 100 };
/** What is kept in hand before a limit: a few steps and checkpoints, and a part of the time for the unforeseen. */
const RESERVE = { steps: 2, part: 0.02, mostSeconds: 60 };

const now = (): number => performance.now() / 1000;

/** Decides when to save and when to stop. */
export class Pace {
  /** All the time spent on saving. */
  savingSeconds = 0;
  private readonly began = now();
  private lastStep = this.began;
  private lastSave = this.began;
  private saveCost = 0;

  constructor(private readonly pacing: Pacing) {}

  /** To be called between steps. It saves if `always` or if it is time to, and throws `Stopped` at the end. */
  async step(save: () => Promise<void>, always = false): Promise<void> {
    // An engine that computes on this thread gives signals and timers no other chance.
    await nextTurn();
    const { checkpointSeconds = this.defaultInterval() } = this.pacing;
    const mustStop = this.mustStop();
    if (always || mustStop || now() - this.lastSave >= checkpointSeconds) {
      const began = now();
      await this.timed(save);
      this.lastSave = now();
      this.saveCost = this.lastSave - began;
    }
    this.lastStep = now();
    if (mustStop) throw new Stopped();
  }

  /** Counts the time of a write that is not a checkpoint. */
  async timed<Value>(write: () => Promise<Value>): Promise<Value> {
    const began = now();
    const value = await write();
    this.savingSeconds += now() - began;
    return value;
  }

  private defaultInterval(): number {
    const { least, most, timesCost } = INTERVAL;
    return Math.max(least, Math.min(most, this.lastSave - this.began), timesCost * this.saveCost);
  }

  private mustStop(): boolean {
    const { limitSeconds = Infinity, signal } = this.pacing;
    const reserve =
      RESERVE.steps * (now() - this.lastStep + this.saveCost) +
      Math.min(RESERVE.part * limitSeconds, RESERVE.mostSeconds);
    return Boolean(signal?.aborted) || now() - this.began + reserve >= limitSeconds;
  }
}
