/** A desktop resets a GPU that is busy with one submission for two seconds. */
const TARGET_SECONDS = 0.1;
/** Ticks × invocations of a kernel's first submission: about the target on one core of a CPU, or on a weak GPU. A team's ticks are mostly waits. */
const FIRST_WORK = { software: 2 ** 22, solo: 2 ** 23, team: 2 ** 26 };
const FEWEST_TICKS = 32;
/**
 * A software adapter shares its cores with the host, so on a busy machine many submissions seem slow. Each would halve
 * the pace, until a sweep is thousands of them. So it keeps this part of the ticks of a first submission.
 */
const SOFTWARE_FLOOR = 1 / 4;
const MOST_FIRST_TICKS = 2 ** 14;
const MOST_GROWTH = 4;

/**
 * The ticks that go into one submission. They shrink at once after a slow one. They grow only when a whole sweep has
 * been quick, because some of its passes are much cheaper per tick than others. A submission also seems slow if the host
 * has stalled, so half of what it had comes back as soon as the next ones are quick.
 */
export class Pace {
  ticks = FEWEST_TICKS;
  /** Whether it has seen a whole sweep. */
  isKnown = false;
  private seen = 0;
  private allowed = Infinity;
  private regained = 0;

  constructor(
    firstTicks: number,
    private readonly sweepTicks: number,
    private readonly floor = 0,
  ) {
    this.change(Math.floor(firstTicks));
  }

  /** Learns from a submission that has ended. */
  record(ticks: number, seconds: number): void {
    const fitting = Math.floor(ticks * Math.min(MOST_GROWTH, TARGET_SECONDS / seconds));
    if (seconds > TARGET_SECONDS) {
      this.regained = Math.floor(Math.max(this.regained, this.ticks) / 2);
      return this.change(Math.min(this.ticks, fitting));
    }
    // A short submission, at the end of a call, says little about a full one.
    if (ticks < Math.min(this.ticks / 2, this.sweepTicks)) return;
    if (this.ticks < Math.min(this.regained, fitting)) return this.change(Math.min(this.regained, fitting));
    this.seen += ticks;
    this.allowed = Math.min(this.allowed, fitting);
    if (this.seen < this.sweepTicks) return;
    this.change(Math.max(this.ticks, this.allowed));
    this.isKnown = true;
  }

  private change(ticks: number): void {
    this.ticks = Math.max(FEWEST_TICKS, this.floor, ticks);
    this.seen = 0;
    this.allowed = Infinity;
  }
}

/**
 * Starts each pace from the last one of its kernel. A long sweep from a cautious start would take thousands of
 * submissions, which a fast device ends sooner than the host can send them.
 */
export class Paces {
  private readonly latest = new Map<string, (Load & { readonly pace: Pace })[]>();

  constructor(private readonly software: boolean) {}

  /** `kernel` names the variants and the passes. */
  start(kernel: string, load: Load): Pace {
    const known = this.latest.get(kernel)?.findLast(({ pace }) => pace.isKnown);
    const firstWork = FIRST_WORK[this.software ? 'software' : load.team > 1 ? 'team' : 'solo'];
    const cautious = Math.min(MOST_FIRST_TICKS, firstWork / load.invocations);
    // At worst a sweep's whole time lies in its densest ticks. A tick takes no longer with fewer invocations.
    const safe =
      known && known.pace.ticks * known.denseShare * Math.min(1, known.invocations / load.invocations);
    const ticks = Math.max(cautious, safe ?? 0);
    const pace = new Pace(ticks, load.sweepTicks, this.software ? Math.floor(SOFTWARE_FLOOR * cautious) : 0);
    this.latest.set(kernel, [...(known ? [known] : []), { ...load, pace }]);
    return pace;
  }
}

interface Load {
  readonly team: number;
  readonly invocations: number;
  readonly sweepTicks: number;
  /** The part of those ticks in the shortest pass that visits every operator. */
  readonly denseShare: number;
}
