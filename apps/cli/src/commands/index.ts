import type { Definition } from '@magnon/definition';
import type { Command } from '../command.js';
import { calculationCommand } from '../kinds/calculation.js';
import { simulationCommand } from '../kinds/simulation.js';
import { suiteCommand } from '../kinds/suite.js';
import { bench } from './bench/index.js';
import { devices } from './devices.js';
import { exportCommand } from './export.js';
import { mergeCommand } from './merge.js';
import { report } from './report.js';
import { run } from './run.js';
import { serve } from './serve.js';
import { status } from './status.js';
import { submit } from './submit.js';

function commandOf(definition: Definition): Command {
  if (definition.kind === 'simulation') return simulationCommand(definition);
  return definition.kind === 'suite' ? suiteCommand(definition) : calculationCommand(definition);
}

/** All commands, in the order of the help: one for each measurement, and then those for jobs, results and the machine. */
export const commandsOf = (definitions: readonly Definition[]): Command[] => [
  ...definitions.map(commandOf),
  run,
  status,
  mergeCommand(definitions),
  submit,
  exportCommand,
  report,
  serve,
  devices,
  bench,
];
