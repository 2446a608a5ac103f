/**
 * Real measurements are multiplied by this and rounded in every sweep. All sums are then integers, and so do not
 * depend on the order in which chains and sweeps are added.
 */
export const FIXED_POINT = 2 ** 32;

/** The sum of one group of chains over a run of sweeps. */
export interface Bin {
  /** Chains × sweeps. */
  readonly samples: number;
  /** One exact sum per column; see `ThermalColumn` and `correlatorColumns`. */
  readonly sums: readonly bigint[];
}

/** The bins of one spec: a list per group of chains, in time order. */
export type GroupBins = readonly (readonly Bin[])[];

/** One bin with the measurements of both. */
export const addBins = (left: Bin, right: Bin): Bin => ({
  samples: left.samples + right.samples,
  sums: left.sums.map((sum, column) => sum + right.sums[column]),
});
