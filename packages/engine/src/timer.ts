/** A string that starts empty is within a few percent of its length after this many sweeps. */
export const GROWING_SWEEPS = 5;

/** The time since this program began. */
export const wallSeconds = (): number => performance.now() / 1000;

/** What some work gives, and how long it has taken. */
export async function timed<Value>(
  work: () => Promise<Value>,
  clock = wallSeconds,
): Promise<{ value: Value; seconds: number }> {
  const began = clock();
  const value = await work();
  return { value, seconds: clock() - began };
}

/** When a timing of sweeps has lasted long enough. */
export interface Timing {
  /** The last trial takes this long at least. */
  readonly seconds: number;
  /** Whether a trial of that length can be trusted. If not, a longer one follows. */
  readonly isSound?: (trial: { readonly sweeps: number; readonly seconds: number }) => boolean;
  readonly clock?: () => number;
}

/** Each trial aims a little beyond the wanted time, within these multiples of the one before. */
const TRIALS = { aim: 1.25, leastGrowth: 2, mostGrowth: 8, mostSweeps: 2 ** 16 };

/** The seconds of one sweep, as the best of ever longer trials, since a trial can only be held up. */
export async function secondsPerSweep(
  run: (sweeps: number) => Promise<unknown>,
  { seconds: wanted, isSound = () => true, clock }: Timing,
): Promise<number> {
  const { aim, leastGrowth, mostGrowth, mostSweeps } = TRIALS;
  for (let sweeps = 1, best = Infinity; ;) {
    const { seconds } = await timed(() => run(sweeps), clock);
    // A browser's clock may be too coarse to time a short trial.
    best = Math.min(best, Math.max(seconds, wanted / 4) / sweeps);
    if ((seconds >= wanted && isSound({ sweeps, seconds })) || sweeps >= mostSweeps) return best;
    sweeps = Math.ceil(sweeps * Math.min(mostGrowth, Math.max(leastGrowth, (aim * wanted) / seconds)));
  }
}
