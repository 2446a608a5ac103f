import type { ChainTables } from '@magnon/engine';
import { addLoopSize, type SizeSums } from './moments.js';
import type { MergedString } from './places.js';
import { unpackCrossing } from './windings.js';

/** What adds up along a loop: its windings in x, y and τ, the time integrals of a probe's four lanes, and its size. */
export const LOAD = 8;
export const WINDINGS = 3;
export const SIZE = 7;

/** The sums over the loops that are fixed so far. */
export interface Fixed {
  /** Of each load's square. */
  readonly squares: Float64Array;
  /** The fourth moment is not linear in the loops, so each part of a graph keeps its own sizes. */
  readonly sizes: readonly SizeSums[];
}

/**
 * Loops that have been cut into arcs. Arc 2m reaches place m going up its first site, and arc 2m + 1 going down its
 * second. Switching the place on or off swaps the successors of these two, and changes nothing else.
 */
export interface Graph {
  readonly next: Uint32Array;
  /** `LOAD` numbers for each arc. */
  readonly loads: Float64Array;
  /** For each place, the part that it lies in. Each part is one reconnection of the same loops. */
  readonly parts: Uint32Array;
}

export const emptyGraph = (places: number): Graph => ({
  next: new Uint32Array(2 * places),
  loads: new Float64Array(2 * places * LOAD),
  parts: new Uint32Array(places),
});

/**
 * The graph in which every entry of the string is a place, so that an arc is a stretch of one site, or of those that
 * the trace joins. A loop that meets no entry goes straight into `fixed`.
 */
export function cutEverywhere(
  tables: ChainTables,
  string: MergedString,
  partners: Uint32Array,
  fixed: Fixed,
): Graph {
  const { sites, sublattice, bonds, probes } = tables;
  const graph = emptyGraph(string.bonds.length);
  const states = string.bonds.length + 1;
  const wavesOf = (site: number, duration: number) =>
    [0, 1, 2, 3].map((lane) => duration * (probes[0]?.amplitudes[4 * site + lane] ?? 0));
  const crossingAt = (entry: number) => bonds.crossing[string.bonds[entry]];

  const addStretch = (site: number, lower: number, upper: number, wraps: number) => {
    const side = sublattice[site] > 0 ? 0 : 1;
    const [from, to] = side === 0 ? [lower, upper] : [upper, lower];
    // An idle place lets a loop go on along its site, and an operator turns it onto the other.
    graph.next[2 * from + (string.isIdle[from] ? side : 1 - side)] = 2 * to + side;
    // Second sites carry the crossings, which then cancel at an idle place and count at an operator.
    const crossing = side * (crossingAt(from) - crossingAt(to));
    const waves = wavesOf(site, upper - lower + wraps * states);
    graph.loads.set(
      [...unpackCrossing(crossing), wraps * sublattice[site], ...waves, wraps],
      (2 * to + side) * LOAD,
    );
  };

  const [earliest, latest] = [0, 1].map(() => new Int32Array(sites).fill(-1));
  string.bonds.forEach((bond, entry) => {
    for (const site of [bonds.sites[2 * bond], bonds.sites[2 * bond + 1]]) {
      if (latest[site] < 0) earliest[site] = entry;
      else addStretch(site, latest[site], entry, 0);
      latest[site] = entry;
    }
  });

  // From the front of a site, through the trace as often as it takes to meet an entry or to come back.
  const isPassed = new Uint8Array(sites);
  const wrapFrom = (start: number) => {
    let [site, wraps] = [start, 0];
    do {
      isPassed[site] = 1;
      site = partners.length > 0 ? partners[site] - sites : site;
      wraps++;
    } while (earliest[site] < 0 && site !== start);
    return { entry: earliest[site], wraps };
  };
  latest.forEach((lower, site) => {
    if (lower < 0) return;
    const { entry, wraps } = wrapFrom(site);
    addStretch(site, lower, entry, wraps);
  });
  for (let site = 0; site < sites; site++) {
    if (isPassed[site]) continue;
    const { wraps } = wrapFrom(site);
    fixLoop(fixed, [0, 0, wraps * sublattice[site], ...wavesOf(site, wraps * states), wraps], 0);
  }
  return graph;
}

export function fixLoop({ squares, sizes }: Fixed, load: ArrayLike<number>, part: number): void {
  for (let at = 0; at < SIZE; at++) squares[at] += load[at] ** 2;
  addLoopSize(sizes[part], load[SIZE]);
}
