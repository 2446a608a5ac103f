import { addBins, type Bin, type GroupBins } from './bins.js';
import { countColumns } from './kinds/kinds.js';
import { groupsOf, type RunSpec } from './task.js';

/** A request: thermalize these chains, then sample them up to a goal. */
export interface Run {
  readonly spec: RunSpec;
  /** Sweeps per chain before the first measurement. */
  readonly thermalization: number;
  /** Measured sweeps per chain, or wall-clock time with thermalization included. */
  readonly goal: { readonly sweeps: number } | { readonly seconds: number };
  /** The most bins to keep per group, a power of two. Bins double in length to stay within it. */
  readonly maxBins: number;
}

/** All that a run has given so far. For given chains and sweeps, only `seconds` depends on how it was run. */
export interface RunRecord {
  readonly spec: RunSpec;
  /** Thermalization sweeps done, per chain. */
  readonly thermalized: number;
  /** Measured sweeps done, per chain. */
  readonly sweeps: number;
  /** Sweeps in each bin, a power of two. The last bin may be shorter. */
  readonly binSweeps: number;
  readonly bins: GroupBins;
  readonly seconds: number;
  /** The digest of the chains after the last sweep; see `digestSnapshot`. */
  readonly digest: string;
}

const MIN_GROUPS = 64;
const BINS_PER_RUN = 256;

/**
 * The grouping for a run of this many chains in all: a group per chain, or else 64 to 127 groups, and enough bins in
 * each that the run keeps at least 128 once it has as many sweeps.
 */
export function defaultBinning(chains: number): { groupSize: number; maxBins: number } {
  const groupSize = Math.max(1, Math.floor(chains / MIN_GROUPS));
  const groups = Math.ceil(chains / groupSize);
  return { groupSize, maxBins: Math.max(4, 2 ** Math.ceil(Math.log2(BINS_PER_RUN / groups))) };
}

/** The bin length after `sweeps`: it depends on nothing else, so an extended run has the bins of a longer one. */
export function binLength(sweeps: number, maxBins: number): number {
  let length = 1;
  while (length * maxBins < sweeps) length *= 2;
  return length;
}

/** Cuts the sweeps from `start` to `end` at the multiples of `length`. */
export function cutIntoBins(start: number, end: number, length: number): number[] {
  const pieces = [];
  for (let at = start; at < end; at += pieces[pieces.length - 1])
    pieces.push(Math.min(end - at, length - (at % length)));
  return pieces;
}

/** Adds pieces cut by `cutIntoBins` to a record's bins, merging the old ones up to the new `length`. */
export function appendBins(record: RunRecord, pieces: GroupBins, length: number): GroupBins {
  return pieces.map((added, group) => {
    const bins: Bin[] = [];
    const addAt = (index: number, bin: Bin) =>
      (bins[index] = index < bins.length ? addBins(bins[index], bin) : bin);
    record.bins[group]?.forEach((bin, index) => addAt(Math.floor((index * record.binSweeps) / length), bin));
    added.forEach((bin, index) => addAt(Math.floor(record.sweeps / length) + index, bin));
    return bins;
  });
}

/** The record of a run that has not begun. */
export function emptyRecord(spec: RunSpec): RunRecord {
  return { spec, thermalized: 0, sweeps: 0, binSweeps: 1, bins: [], seconds: 0, digest: '' };
}

/** So many bins with no samples, for each group of a spec. They are all one object. */
export function emptyBins(spec: RunSpec, count: number): Bin[][] {
  const empty = { samples: 0, sums: new Array<bigint>(countColumns(spec.task).total).fill(0n) };
  return Array.from({ length: groupsOf(spec).count }, () => new Array<Bin>(count).fill(empty));
}
