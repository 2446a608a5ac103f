import { runMethod } from '@magnon/analysis';
import { defineCommand, ExitStatus, type Command, type Simulation } from './command.js';
import { documentOf, printResult, summarizeRuns } from './document.js';
import { withEngines } from './engines.js';
import { parseOptions } from './flags/flag.js';
import { engineFlags, outputFlags, samplingFlags, settingsOf } from './flags/sampling.js';
import { showProgress } from './progress.js';
import { autoResampler } from './resampler.js';

const sharedFlags = { ...samplingFlags, ...engineFlags, ...outputFlags };

/** The command that runs a simulation in one go. */
export function commandOf(simulation: Simulation): Command {
  return defineCommand({
    ...simulation,
    flags: { ...simulation.flags, ...sharedFlags },
    async run(own, _, raw) {
      const options = parseOptions(sharedFlags, raw);
      const settings = settingsOf(options, simulation.defaultSeconds);
      const measurement = await simulation.prepare(own, process.cwd());
      return withEngines(options, async ({ engine, pilotEngine }) => {
        const progress = showProgress();
        const { result, records, lost } = await runMethod(measurement.method, engine, {
          ...settings,
          pilotEngine,
          resampler: autoResampler,
          onProgress: progress.update,
        }).finally(progress.stop);
        const { budget, seed, thermalization } = settings;
        const counts = new Set(records.map(({ spec }) => spec.chains));
        const parameters = {
          ...measurement.parameters,
          seed,
          chains: counts.size === 1 ? [...counts][0] : undefined,
          ...('sweeps' in budget ? budget : { time: `${budget.seconds}s` }),
          thermalization,
          engine: engine.name,
        };
        const document = documentOf(simulation.name, parameters, { ...result, runs: summarizeRuns(records) });
        printResult(document, measurement.describe(result), options.json);
        return lost ? ExitStatus.failed : ExitStatus.done;
      });
    },
  });
}
