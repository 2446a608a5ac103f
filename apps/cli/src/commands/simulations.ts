import type { Simulation } from '../command.js';

/** The commands that sample, and that a job file may name. */
export const simulations: readonly Simulation[] = [];
