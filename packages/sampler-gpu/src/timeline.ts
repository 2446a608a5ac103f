import type { ChainTables } from '@magnon/engine';
import { LAG_FUEL, PASSES, STAGE_FUEL } from './generated/kernel.js';
import { largest, sum, type Layout } from './layout.js';

export type Pass = (typeof PASSES)[number];

export const LINKING: readonly Pass[] = ['paths', 'link', 'boundary'];
export const SWEEPING: readonly Pass[] = ['coins', 'colours', 'valence', 'diagonal', ...LINKING];
export const MEASURING: readonly Pass[] = PASSES;

/** The most items that a chain can have in a pass, and the ticks of each. A tick is about one turn of a loop. */
type Extent = readonly [items: number, ticks: number];
export type Extents = Readonly<Record<Pass, Extent>>;

/** Each pass's items are described with its function in the kernels. */
export function extentsOf({ task, bonds, candidates, probes }: ChainTables, layout: Layout): Extents {
  const { sites, capacity, slices, reach } = layout;
  const thermal = task.kind === 'thermal';
  const timed = task.kind === 'exponential' && slices > 0;
  const steps = capacity + candidates.first + candidates.thresholds.length;
  const classSearch = Math.ceil(Math.log2(bonds.classSize.length));
  const perSlice = sites + (sites / 2) * (reach + 1) + 3 * STAGE_FUEL;
  const perProbe = 2 * sites + capacity + slices * perSlice + (reach + 1) * LAG_FUEL + 2 * STAGE_FUEL;
  return {
    coins: [Math.ceil(sites / 64), 6],
    colours: [2 * sites, 1],
    valence: [thermal ? 0 : sites / 2, 2],
    diagonal: [Math.ceil(steps / 4), 4 * (2 + classSearch)],
    paths: [sites, 1],
    link: [capacity, 1],
    boundary: [(thermal ? 2 : 3) * sites, 1],
    bins: [1, 32],
    counts: [timed ? slices : 0, 1],
    times: [timed ? Math.ceil(capacity / 4) : 0, 6],
    correlations: [thermal ? 0 : probes.length * perProbe, 1],
  };
}

/** Some of the passes of a sweep laid end to end, each long enough for every open chain. */
export class Timeline {
  /** The length of one sweep. */
  readonly ticks: number;
  private readonly extents: readonly Extent[];

  constructor(ofSpecs: readonly Extents[], passes: readonly Pass[]) {
    const longest = (pass: Pass, part: number) => largest(ofSpecs.map((extents) => extents[pass][part]));
    this.extents = PASSES.map((pass) => [passes.includes(pass) ? longest(pass, 0) : 0, longest(pass, 1)]);
    this.ticks = sum(this.extents.map(([items, ticks]) => items * ticks));
  }

  /** The kernel's `Passes` for the items that start from one tick of a sweep up to another. */
  between(from: number, to: number): number[] {
    let start = 0;
    return this.extents.flatMap(([items, ticks]) => {
      const [first, end] = [from, to].map((tick) =>
        Math.max(0, Math.min(items, Math.ceil((tick - start) / ticks))),
      );
      start += items * ticks;
      return [first, end, Number(first === 0 && end > 0), Number(first < end && end === items)];
    });
  }
}
