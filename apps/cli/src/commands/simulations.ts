import type { Simulation } from '../command.js';
import { sample } from './sample.js';
import { velocity } from './velocity/index.js';

/** The commands that sample, and that a job file may name. */
export const simulations: readonly Simulation[] = [sample, velocity];
