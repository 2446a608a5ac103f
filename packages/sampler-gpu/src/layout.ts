import { countColumns, stringCapacity, type Task } from '@magnon/engine';
import { countCells, countSites } from '@magnon/lattice';
import { CHAIN_BYTES, COUNTER_WORDS, EXPONENTIAL, POWER, THERMAL } from './generated/kernel.js';

/** The three buffers that hold the chains' arrays, with the bytes of one element. */
export const ELEMENT_BYTES = { words: 4, pairs: 8, quads: 16 } as const;
export type Arena = keyof typeof ELEMENT_BYTES;
export const ARENAS = Object.keys(ELEMENT_BYTES) as Arena[];

/** A chain's arrays. `operators` and `partners` are its state, and lie together so that one copy reads them. */
export const REGIONS = {
  words: ['operators', 'partners', 'mates', 'colours', 'counts', 'labels', 'latest', 'previous'],
  pairs: ['paths', 'overlaps'],
  quads: ['shares'],
} as const;
export type Region = (typeof REGIONS)[Arena][number];

/** The values of the kernel's `override` constants. */
export type Variant = Readonly<Record<'KIND' | 'HAS_PROBES' | 'PACKED', number>>;

export const nameOf = (variant: Variant): string => Object.values(variant).join();

/** The sizes of one chain of a task. They come from arithmetic alone, so a huge task is refused at once. */
export interface Layout {
  readonly variant: Variant;
  readonly sites: number;
  readonly capacity: number;
  /** The bits of a bond in an operator's word, or 0 if bond and mate need a word each. */
  readonly bondBits: number;
  /** Slices of a projector that measures correlations, else 0, and the most that two measured ones lie apart. */
  readonly slices: number;
  readonly reach: number;
  /** Elements in each region. */
  readonly lengths: Readonly<Record<Region, number>>;
  /** Words of one group in a bin. */
  readonly rowWords: number;
}

const bitsFor = (count: number): number => Math.max(1, Math.ceil(Math.log2(count)));

/** At least the number of bonds. Open boundaries and zero couplings leave fewer. */
export const mostBonds = ({ model }: Task): number => countCells(model) * model.cell.bonds.length;

export function layoutOf(task: Task): Layout {
  const sites = countSites(task.model);
  const ends = 2 * sites;
  const capacity = stringCapacity(task);
  const bondBits = bitsFor(mostBonds(task)) + bitsFor(ends) <= 32 ? bitsFor(mostBonds(task)) : 0;
  const correlated = task.kind !== 'thermal' && task.momenta.length > 0;
  const slicesPerStep = task.kind === 'power' ? 1 : 2;
  const slices = correlated ? slicesPerStep * task.window + 1 : 0;
  const reach = correlated ? slicesPerStep * task.lags : 0;
  // A loop of a projector crosses a slice at two sites or more.
  const ring = correlated ? (reach + 1) * Math.ceil(sites / 2) : 0;
  const lengths = {
    operators: capacity,
    partners: task.kind === 'thermal' ? 0 : ends,
    mates: bondBits === 0 ? capacity : 0,
    colours: 4 * Math.ceil(ends / 128),
    counts: task.kind === 'exponential' ? slices : 0,
    labels: correlated ? ends : 0,
    latest: correlated ? ends + capacity : 0,
    previous: ring,
    paths: ends,
    overlaps: correlated ? 2 * (reach + 1) : 0,
    shares: task.kind === 'thermal' && task.measure === 'all' ? ends : ring,
  };
  const rowWords = COUNTER_WORDS * (1 + countColumns(task).total);
  const variant = {
    KIND: { thermal: THERMAL, power: POWER, exponential: EXPONENTIAL }[task.kind],
    HAS_PROBES: Number(lengths.shares > 0),
    PACKED: Number(bondBits > 0),
  };
  return { variant, sites, capacity, bondBits, slices, reach, lengths, rowWords };
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(most, value), 0);

/** The bytes that one chain takes in one buffer. */
export const bytesIn = ({ lengths }: Layout, arena: Arena): number =>
  ELEMENT_BYTES[arena] * sum(REGIONS[arena].map((region) => lengths[region]));

/** The bytes of device memory that one chain of a task takes. */
export function bytesPerChain(task: Task): number {
  const layout = layoutOf(task);
  return CHAIN_BYTES + sum(ARENAS.map((arena) => bytesIn(layout, arena)));
}
