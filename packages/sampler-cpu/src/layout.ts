import { GENERATOR_WORDS, stringCapacity, type Task } from '@magnon/engine';
import { countSites } from '@magnon/lattice';

/** Where the kernel keeps the colours of the ends. Its own data lies below, and all else above. */
export const COLOURS = 65536;
export const BOND_BYTES = 16;
/** A batch of steps may write this far past a string's capacity before the kernel notices. */
const SPARE_OPERATORS = 1024;
const CACHE_LINE = 64;

/** The bytes of the regions that a chain works in, by the kernel's names for them. */
export function scratchSizes(task: Task) {
  const sites = countSites(task.model);
  const capacity = stringCapacity(task);
  const waves = task.kind === 'thermal' && task.measure === 'all' ? 1 : 0;
  const cut = task.kind !== 'thermal' && task.momenta.length > 0 ? task : undefined;
  const slicesPerStep = task.kind === 'power' ? 1 : 2;
  const places = cut ? sites * (slicesPerStep * cut.window + 1) : 0;
  return {
    random: 4 * GENERATOR_WORDS,
    measurementRandom: 4 * GENERATOR_WORDS,
    /** Per end: its path's other end and winding, its loop, and a random bit. */
    paths: 16 * sites,
    loopOfEnd: 8 * sites,
    coins: sites / 4 + 32,
    /** χ(q): four lanes per end, and eight per loop through τ = 0. */
    integrals: 32 * sites * waves,
    loopSums: 32 * sites * waves,
    /** The string, and each operator's link to the paths below it. */
    operators: 4 * (capacity + SPARE_OPERATORS),
    links: 8 * capacity,
    /** Correlations: see `kernel/tracks.ts`. These are bounds; a run touches only the memory that it uses. */
    loopOfSite: cut ? 8 * sites : 0,
    trackOfLoop: cut ? 4 * (2 * sites + capacity) : 0,
    tracks: 12 * (Math.min(places, 2 * sites + capacity) + 1),
    places: 4 * places,
    shares: 16 * places,
    overlaps: cut ? 16 * (2 * cut.lags + 1) : 0,
  };
}

/** Lays regions end to end from `start`, each on a cache line. */
export function arrange<Name extends string>(sizes: Readonly<Record<Name, number>>, start: number) {
  let end = aligned(start);
  const entries = Object.entries<number>(sizes).map(([name, bytes]) => {
    const address = end;
    end = aligned(end + bytes);
    return [name, address];
  });
  return { addresses: Object.fromEntries(entries) as Record<Name, number>, end };
}

const aligned = (address: number): number => CACHE_LINE * Math.ceil(address / CACHE_LINE);
