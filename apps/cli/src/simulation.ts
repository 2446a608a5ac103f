import { runMethod } from '@magnon/analysis';
import { EngineLostError, type RunRecord } from '@magnon/engine';
import { defineCommand, ExitStatus, type Command, type Measurement, type Simulation } from './command.js';
import { documentOf, printResult, summarizeRuns } from './document.js';
import { withEngines } from './engines.js';
import { parseOptions } from './flags/flag.js';
import { engineFlags, outputFlags, samplingFlags, settingsOf } from './flags/sampling.js';
import { settingParameters } from './jobs/task.js';
import { prepareOutput, saveOutput } from './output.js';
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
      const { out } = options;
      if (out !== undefined) prepareOutput(out);
      return withEngines(options, async ({ engine, pilotEngine }) => {
        const command = simulation.name;
        const parametersOf = (records: readonly RunRecord[]) => {
          const counts = new Set(records.map(({ spec }) => spec.chains));
          const chains = counts.size === 1 ? [...counts][0] : undefined;
          return {
            ...measurement.parameters,
            ...settingParameters({ ...settings, chains }),
            engine: engine.name,
          };
        };
        const storeBins = async (records: readonly RunRecord[], notes?: unknown) => {
          if (out === undefined || records.every(({ sweeps }) => sweeps === 0)) return;
          const { writeBins } = await import('@magnon/campaign');
          await writeBins(out, [{ command, parameters: parametersOf(records), notes, records }]);
        };
        // An analysis that fails must not take the bins with it.
        let sampled: [readonly RunRecord[], unknown] | undefined;
        const method: Measurement['method'] = {
          plan: (planner) => measurement.method.plan(planner),
          analyze(records, notes, tools) {
            sampled = [records, notes];
            return measurement.method.analyze(records, notes, tools);
          },
        };
        const progress = showProgress();
        const { result, records, schedule, lost } = await runMethod(method, engine, {
          ...settings,
          pilotEngine,
          resampler: autoResampler,
          onProgress: progress.update,
        })
          .finally(progress.stop)
          .catch(async (error: unknown) => {
            if (sampled) await storeBins(...sampled);
            else if (error instanceof EngineLostError) await storeBins(error.records);
            throw error;
          });
        const document = documentOf(command, parametersOf(records), {
          ...result,
          runs: summarizeRuns(records),
        });
        printResult(document, measurement.describe(result), options.json);
        await storeBins(records, schedule.notes);
        if (out !== undefined) await saveOutput(out, document);
        return lost ? ExitStatus.failed : ExitStatus.done;
      });
    },
  });
}
