import {
  engineParameters,
  outputParameters,
  parametersOf,
  readInput,
  samplingParameters,
  type Simulation,
} from '@magnon/definition';
import { defineCommand, type Command } from '../command.js';
import { withEngines } from '../engines.js';
import { saveBins } from '../output.js';
import { listenForStop } from '../signals.js';
import { runOnce } from './once.js';

const shared = { ...samplingParameters, ...engineParameters, ...outputParameters };

/** The command that runs a simulation in one go. */
export const simulationCommand = (simulation: Simulation): Command =>
  defineCommand({
    ...simulation,
    parameters: { ...parametersOf(simulation), ...engineParameters, ...outputParameters },
    async run(_, call) {
      const options = readInput(shared, call.input);
      const { out } = options;
      const { stop, release } = listenForStop('finishing with what is measured', ['SIGINT', 'SIGTERM']);
      const began = performance.now();
      return withEngines(options, (engines) =>
        runOnce(simulation, call, {
          ...engines,
          stop,
          spentSeconds: (performance.now() - began) / 1000,
          // An analysis that fails or is killed must not take the bins with it. If they cannot be written, the result
          // is printed first, and `saveOutput` tries again and reports the cause.
          onSampled: (bins) => (out === undefined ? undefined : saveBins(out, bins).catch(() => {})),
        }),
      ).finally(release);
    },
  });
