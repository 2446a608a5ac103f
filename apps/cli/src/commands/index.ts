import type { Command } from '../command.js';
import { commandOf } from '../simulation.js';
import { exact } from './exact.js';
import { simulations } from './simulations.js';

/** All commands, in the order of the help. */
export const commands: readonly Command[] = [...simulations.map(commandOf), exact];
