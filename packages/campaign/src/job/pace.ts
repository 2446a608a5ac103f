import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkpointInterval, handoverSeconds } from '@magnon/driver';
import { timed, wallSeconds as now, type Checkpoint, type SimulateOptions } from '@magnon/engine';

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

/** Unwinds a job whose state is saved once its writes have settled. */
export class Stopped extends Error {}

type Batch = Parameters<Required<SimulateOptions>['onSlice']>[0];

const DOUBLES_UP_TO_SECONDS = 300;
/** What is kept in hand before a limit: a few steps and checkpoints, and a part of the time for the unforeseen. */
const RESERVE = { steps: 2, part: 0.02, mostSeconds: 60 };
/** Each write holds a file open. */
const MOST_WRITES = 64;

/** Decides when to save and when to stop, and lets the next task compute while the last one is written. */
export class Pace {
  /** All the time spent waiting for writes. */
  savingSeconds = 0;
  private readonly began = now();
  private lastStep = this.began;
  private lastSave = this.began;
  private lastCost = 0;
  private expectedCost = 0;
  private isSaving = false;
  private readonly writes = new Set<Promise<unknown>>();
  private readonly failures: unknown[] = [];
  private lastFinish?: Promise<unknown>;

  constructor(private readonly pacing: Pacing) {}

  /** To be called between steps. It saves the batch, if any, when it is time to, and throws `Stopped` at the end. */
  async step(batch: Batch | undefined, save: (states: Checkpoint[]) => Promise<void>): Promise<void> {
    this.expectedCost = handoverSeconds(batch?.runs ?? []);
    // An engine that computes on this thread gives signals and timers no other chance.
    await nextTurn();
    const { checkpointSeconds = this.defaultInterval() } = this.pacing;
    const mustStop = this.mustStop();
    // To wait here for the checkpoint before would idle the device, so none is due until that one is stored.
    const isDue = !this.isSaving && now() - this.lastSave >= checkpointSeconds;
    if (mustStop || this.failures.length > 0 || isDue) {
      await this.settle();
      const began = now();
      const keep = async (states: Checkpoint[] = []) => {
        this.isSaving = true;
        const saved = save(states).finally(() => (this.isSaving = false));
        void this.track(saved);
        await saved;
        this.lastSave = now();
        this.lastCost = this.lastSave - began;
      };
      if (!batch || mustStop) await keep(await batch?.checkpoint());
      else if (await batch.checkpointBehind(keep)) this.lastSave = now();
      this.savingSeconds += now() - began;
    }
    this.lastStep = now();
    if (mustStop) throw new Stopped();
  }

  /** The step at which runs reach their goal. They are saved in the background, after their plans. */
  async finish(save: () => Promise<void>): Promise<void> {
    // Chains may take gigabytes, so only one set of them waits.
    await this.timed(this.lastFinish);
    if (this.failures.length > 0) throw this.failures[0];
    const saved = Promise.all(this.writes).then(() => (this.failures.length > 0 ? undefined : save()));
    this.lastFinish = this.track(saved);
    await nextTurn();
    if (this.mustStop()) throw new Stopped();
    this.lastStep = now();
  }

  /** Starts a write that nothing waits for before the next checkpoint. */
  async inBackground(write: () => Promise<unknown>): Promise<void> {
    if (this.writes.size >= MOST_WRITES) await this.timed(Promise.race(this.writes));
    void this.track(write());
  }

  /** Waits for all writes, and throws if one has failed. */
  async settle(): Promise<void> {
    await this.timed(Promise.all(this.writes));
    if (this.failures.length > 0) throw this.failures[0];
  }

  async timed<Value>(write: Value | Promise<Value>): Promise<Value> {
    const { value, seconds } = await timed(async () => write);
    this.savingSeconds += seconds;
    return value;
  }

  private track(write: Promise<unknown>): Promise<unknown> {
    const ended: Promise<unknown> = write
      .catch((error: unknown) => this.failures.push(error))
      .finally(() => this.writes.delete(ended));
    this.writes.add(ended);
    return ended;
  }

  private get saveCost(): number {
    return Math.max(this.lastCost, this.expectedCost);
  }

  private defaultInterval(): number {
    const doubled = Math.min(DOUBLES_UP_TO_SECONDS, this.lastSave - this.began);
    return Math.max(doubled, checkpointInterval(this.saveCost));
  }

  private mustStop(): boolean {
    const { limitSeconds = Infinity, signal } = this.pacing;
    const reserve =
      RESERVE.steps * (now() - this.lastStep + this.saveCost) +
      Math.min(RESERVE.part * limitSeconds, RESERVE.mostSeconds);
    return Boolean(signal?.aborted) || now() - this.began + reserve >= limitSeconds;
  }
}
