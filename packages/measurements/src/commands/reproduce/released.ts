import type { Experiment } from './experiments.js';

/** The name of the scan below, and of the pool that has taken its place. */
export const RELEASED_SCAN = 'thermo';

/**
 * Version 0.1.0 read all thermodynamic rows from one scan around the paper's g_c. A folder that holds that scan goes
 * on with it, in place of the experiments that now share its budget.
 */
export const releasedScan = (pool: Experiment): Experiment => ({
  ...pool,
  name: RELEASED_SCAN,
  input: { lattice: 'bilayer', g: '2.51,2.5221,2.535', velocity: 'none' },
});

/** Why that scan does not test g_c. */
export const CENTRED_SCAN = "the stored scan is centred on the paper's value; use a new --data folder";

/** Why a row whose experiment `isAdded` has no value in a job that was begun without it. */
export const BEGUN_WITHOUT = 'the stored job was begun without this row; use a new --data folder';
