import type { Command } from '../command.js';
import { commandOf } from '../simulation.js';
import { crosscheck } from './crosscheck/index.js';
import { devices } from './devices.js';
import { exact } from './exact.js';
import { simulations } from './simulations.js';

/** All commands, in the order of the help. */
export const commands: readonly Command[] = [...simulations.map(commandOf), exact, crosscheck, devices];
