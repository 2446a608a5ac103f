import { compareBins, digestSnapshot, type Bin, type ChainState, type RunSpec } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { createReferenceEngine } from '@magnon/sampler-reference';
import type { Buffers } from './buffers.js';
import { awaitedLater } from './device.js';
import { DeviceError } from './errors.js';
import type { Block } from './placement.js';
import { readState } from './states.js';

/**
 * The time between replays doubles from the first to the last of these, so that a short run has several. It is longer
 * if they would take more than their share of the time.
 */
const INTERVAL_SECONDS = { first: 0.05, last: 2 };
const TIME_SHARE = 0.01;
/** Steps of this fraction spread the witnesses evenly over all blocks and seats. */
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** A chain that is being followed through some sweeps. */
export interface Witness {
  readonly chain: number;
  readonly spec: number;
  /** Call it once the sweeps are submitted. It rejects unless the chain and its own bin are the reference's. */
  verify(bin: Promise<Bin>): Promise<void>;
}

interface Replay {
  readonly state: ChainState;
  readonly bin?: Bin;
}

/** Replays chains of the run itself on the reference engine, while the device works. */
export class Auditor {
  /** The time that the replays have taken. */
  seconds = 0;
  private readonly blocks: readonly Block[];
  private readonly audited = new Set<'measured' | 'unmeasured'>();
  private count = 0;
  private next = 0;

  constructor(private readonly buffers: Buffers) {
    this.blocks = buffers.shards.flatMap(({ blocks }) => blocks);
  }

  /** Makes the next sweeps have a witness, however recent the last one is. */
  demand(): void {
    this.next = 0;
  }

  /** Picks a witness for the sweeps that are submitted next: for the first of each kind, and then at intervals. */
  follow(sweeps: number, measured: boolean, signal?: AbortSignal): Witness | undefined {
    const kind = measured ? 'measured' : 'unmeasured';
    if (this.audited.has(kind) && performance.now() < this.next) return undefined;
    this.audited.add(kind);
    this.next = Infinity;
    const place = ((++this.count * GOLDEN_SECTION) % 1) * this.blocks.length;
    const block = this.blocks[Math.floor(place)];
    const seat = Math.floor((place % 1) * block.width);
    const spec = this.buffers.specs[block.spec];
    const replayed = awaitedLater(
      readState(this.buffers, block, seat).then((state) =>
        this.replay(spec, state, sweeps, measured, signal),
      ),
    );
    const verify = async (bin: Promise<Bin>) => {
      const [state, found, expected] = await Promise.all([
        readState(this.buffers, block, seat),
        bin,
        replayed,
      ]);
      if (digestSnapshot([state]) !== digestSnapshot([expected.state]))
        throw this.disagreement(`chain ${block.start + seat} reached another configuration`);
      if (expected.bin && !compareBins(spec.task, [found], [expected.bin]).agree)
        throw this.disagreement(`chain ${block.start + seat} measured other values`);
    };
    return { chain: block.firstChain + seat, spec: block.spec, verify };
  }

  private async replay(
    { task, seed }: RunSpec,
    start: ChainState,
    sweeps: number,
    measured: boolean,
    signal?: AbortSignal,
  ): Promise<Replay> {
    const began = performance.now();
    const chains = await createReferenceEngine()
      .open([{ task, seed, chains: 1 }], [[start]])
      .catch((error: unknown) => {
        throw error instanceof InputError
          ? this.disagreement('a chain has a state that cannot occur')
          : error;
      });
    if (!measured) await chains.thermalize(sweeps, signal);
    const bin = measured ? (await chains.sample([sweeps], signal))[0][0][0] : undefined;
    const [[state]] = await chains.snapshot();
    const seconds = (performance.now() - began) / 1000;
    this.seconds += seconds;
    const interval = Math.min(INTERVAL_SECONDS.first * 2 ** (this.count - 1), INTERVAL_SECONDS.last);
    this.next = performance.now() + 1000 * Math.max(interval, seconds / TIME_SHARE);
    return { state, bin };
  }

  /** A driver may get barriers wrong, which one lane per chain does without. */
  private disagreement(what: string): DeviceError {
    return new DeviceError(
      `The GPU gives wrong numbers: ${what} when replayed on the reference engine. ` +
        `Use ${this.buffers.team > 1 ? 'a team of 1, ' : ''}another adapter, another driver or the CPU engine.`,
    );
  }
}
