import type { StoredBins } from '@magnon/campaign';
import { joinOrigins, originWarnings, runMethod, type Findings, type Settings } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import { cellOf } from './cell.js';
import { defineCommand, ExitStatus, type Command, type Simulation } from './command.js';
import {
  describeRuns,
  deviceFields,
  documentOf,
  partialWarning,
  printResult,
  summarizeRuns,
} from './document.js';
import { withEngines, type Engines } from './engines.js';
import { parseOptions, type Flags, type Options } from './flags/flag.js';
import { engineFlags, outputFlags, samplingFlags, settingsOf } from './flags/sampling.js';
import { settingParameters } from './jobs/task.js';
import { checkLargeLattice } from './large-lattice.js';
import { prepareOutput, saveBins, saveOutput } from './output.js';
import { showProgress } from './progress.js';
import { autoResampler } from './resampler.js';
import { listenForStop } from './signals.js';

const sharedFlags = { ...samplingFlags, ...engineFlags, ...outputFlags };

interface Request extends Options<typeof outputFlags> {
  readonly own: Options<Flags>;
  readonly settings: Settings;
  readonly stop: AbortSignal;
  /** When the budget began, by `performance.now`. */
  readonly began: number;
}

/** The command that runs a simulation in one go. */
export function commandOf(simulation: Simulation): Command {
  return defineCommand({
    ...simulation,
    flags: { ...simulation.flags, ...sharedFlags },
    async run(own, _, raw) {
      const options = parseOptions(sharedFlags, raw);
      const settings = settingsOf(options, simulation.defaultSeconds);
      const { stop, release } = listenForStop('finishing with what is measured', ['SIGINT', 'SIGTERM']);
      const request = { ...options, own, settings, stop, began: performance.now() };
      return withEngines(options, (engines) => simulateOnce(simulation, request, engines)).finally(release);
    },
  });
}

async function simulateOnce(
  simulation: Simulation,
  { own, settings, stop, began, out, json }: Request,
  { engine, pilotEngine }: Engines,
): Promise<ExitStatus> {
  await checkLargeLattice(own, settings, engine);
  const measurement = await simulation.prepare(own, process.cwd());
  const cell = await cellOf(measurement.parameters, process.cwd());
  if (out !== undefined) prepareOutput(out);
  const binsOf = (records: readonly RunRecord[], progress: number, notes?: unknown): StoredBins => {
    const counts = new Set(records.map(({ spec }) => spec.chains));
    const chains = counts.size === 1 ? [...counts][0] : settings.chains;
    const parameters = {
      ...measurement.parameters,
      ...settingParameters({ ...settings, chains }),
      engine: engine.name,
    };
    const origin = joinOrigins(records.map(({ spec }) => engine.originOf?.(spec)));
    return { command: simulation.name, parameters, cell, progress, origin, notes, records };
  };
  let bins = binsOf([], 0);
  const toStore = () => (bins.records.some(({ sweeps }) => sweeps > 0) ? [bins] : []);
  const publish = async (result: Findings, text: string) => {
    const { command, parameters, progress = 1, origin, records } = bins;
    const warnings = [...result.warnings, ...originWarnings(origin)];
    const fields = {
      cell,
      ...(progress < 1 && { partial: true, progress }),
      ...result,
      ...deviceFields(origin),
      warnings,
    };
    const document = documentOf(command, parameters, { ...fields, runs: summarizeRuns(records) });
    printResult(document, text, json);
    if (out !== undefined) await saveOutput(out, document, toStore());
  };

  const progress = showProgress();
  const outcome = await runMethod(measurement.method, engine, {
    ...settings,
    pilotEngine,
    stop,
    spentSeconds: (performance.now() - began) / 1000,
    resampler: autoResampler,
    onProgress: progress.update,
    async onSampled(sampled) {
      bins = binsOf(sampled.records, sampled.progress, sampled.schedule.notes);
      // An analysis that fails or is killed must not take the bins with it. If they cannot be written, the result is
      // printed first, and `saveOutput` tries again and reports the cause.
      if (out !== undefined) await saveBins(out, toStore()).catch(() => {});
    },
  })
    .finally(progress.stop)
    .catch((error: unknown) => {
      if (!stop.aborted || bins.progress === 1) throw error;
      return error === stop.reason ? 'Some runs have no error bars yet.' : (error as Error).message;
    });
  const early = partialWarning(bins.progress);
  if (typeof outcome === 'string') {
    const cause = toStore().length === 0 ? 'Nothing was measured yet.' : outcome;
    await publish(
      { warnings: [...early, `The run was stopped too early for a result. ${cause}`] },
      describeRuns(bins.records),
    );
    return ExitStatus.stopped;
  }
  const { result, lost } = outcome;
  const warnings = lost ? [...result.warnings, ...early] : [...early, ...result.warnings];
  await publish({ ...result, warnings }, measurement.describe(result));
  return lost ? ExitStatus.failed : early.length > 0 ? ExitStatus.stopped : ExitStatus.done;
}
