import type { Command } from '../command.js';
import { commandOf } from '../simulation.js';
import { bench } from './bench/index.js';
import { crosscheck } from './crosscheck/index.js';
import { devices } from './devices.js';
import { exact } from './exact.js';
import { exportCommand } from './export.js';
import { fit } from './fit.js';
import { merge } from './merge.js';
import { reproduce } from './reproduce/index.js';
import { report } from './report.js';
import { run } from './run.js';
import { simulations } from './simulations.js';
import { status } from './status.js';
import { submit } from './submit.js';

/** All commands, in the order of the help. */
export const commands: readonly Command[] = [
  ...simulations.map(commandOf),
  run,
  status,
  merge,
  submit,
  fit,
  exportCommand,
  reproduce,
  report,
  exact,
  crosscheck,
  devices,
  bench,
];
