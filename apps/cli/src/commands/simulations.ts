import type { Simulation } from '../command.js';
import { dispersion } from './gaps/dispersion.js';
import { gap } from './gaps/gap.js';
import { sample } from './sample.js';
import { thermo } from './thermo/index.js';
import { velocity } from './velocity/index.js';

/** The commands that sample, and that a job file may name. */
export const simulations: readonly Simulation[] = [sample, velocity, gap, dispersion, thermo];
