import { EngineLostError, groupsOf, simulate, type Engine, type Run, type RunRecord } from '@magnon/engine';
import { updateToTime } from './foresight.js';
import type { AnalysisTools, Findings, Method, Settings } from './method.js';
import { produce } from './production.js';
import { productionRuns, scheduleWithin, type Schedule } from './schedule.js';
import { measureRate } from './speed.js';
import { LEAST_PRODUCTION, Timekeeper } from './timekeeper.js';

/** What the production has given, before it is analyzed. */
interface Sampled {
  readonly schedule: Schedule;
  /** The raw bins of the schedule's runs. */
  readonly records: readonly RunRecord[];
  /** The part of the budget that was spent. It is below 1 if the run was stopped, or its engine lost. */
  readonly progress: number;
}

/** The settings of `runMethod`, and the ways to follow or stop it. */
export interface RunOptions extends Settings, AnalysisTools {
  /** Runs the pilots, whose few chains cannot fill a GPU. The result is the same on any. Default: the engine. */
  readonly pilotEngine?: Engine;
  readonly onProgress?: (stage: 'planning' | 'sampling' | 'analyzing', fraction: number) => void;
  /** Called during the production, whenever its bins have grown and every run has error bars. */
  readonly onAnalyzable?: (sampled: Sampled) => void;
  /** Called when the production has ended, even early, so that its bins can be stored before any analysis. */
  readonly onSampled?: (sampled: Sampled) => void | Promise<void>;
  /** Abandons the run, which rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /**
   * Ends the sampling after the sweeps under way, and analyzes what there is. If a run has no error bars by then, it
   * rejects with the signal's reason.
   */
  readonly stop?: AbortSignal;
  /** The seconds of a time budget that the caller has used already. */
  readonly spentSeconds?: number;
}

/** What `runMethod` gives: the result, and the bins behind it. */
export interface Outcome<Result> extends Omit<Sampled, 'progress'> {
  readonly result: Result;
  /** Set if the sampling ended early: the part of the budget that was spent. */
  readonly progress?: number;
  /** Set if the engine was lost on the way. The result then rests on the bins before that, and warns of it. */
  readonly lost?: EngineLostError;
}

/** The part of a time budget that is kept for the analysis, unless the method asks for more. */
const ANALYSIS_RESERVE = 0.02;

/**
 * Plans, samples and analyzes, all in memory. A time budget that its pilots and thermalization would far outlast is
 * refused by an `InputError`, which gives the time needed.
 */
export async function runMethod<Result extends Findings, Notes>(
  method: Method<Result, Notes>,
  engine: Engine,
  options: RunOptions,
): Promise<Outcome<Result>> {
  const { budget, seed = 1, pilotEngine = engine, onProgress, signal, stop } = options;
  const keeper =
    'seconds' in budget ? new Timekeeper(budget.seconds, engine.name, options.spentSeconds) : undefined;
  onProgress?.('planning', 0);
  const schedule = await scheduleWithin(keeper, method, options, {
    engine,
    affordable:
      keeper && keeper.seconds * (await measureRate(engine, await updateToTime(method, options, engine))),
    runPilots: (runs, onRecords) => simulate(pilotEngine, runs, { signal, stop, onRecords }),
  });

  const runs = productionRuns(
    schedule,
    seed,
    keeper ? { seconds: productionSeconds(keeper, method.analysisSeconds) } : budget,
    options.realizations,
  ).map((run) => (keeper ? withAffordableBins(run, method, keeper.seconds) : run));
  let sampled: Sampled = { schedule, records: [], progress: 0 };
  let ended: unknown;
  try {
    const records = await produce(engine, runs, {
      signal,
      stop,
      watch: keeper?.watchProduction(runs),
      onRecords(records, progress) {
        sampled = { schedule, records: [...records], progress };
        onProgress?.('sampling', progress);
        if (options.onAnalyzable && records.every(hasErrorBars)) options.onAnalyzable(sampled);
      },
    });
    sampled = { schedule, records, progress: 1 };
  } catch (error) {
    if (!(error instanceof EngineLostError || (stop?.aborted && error === stop.reason))) throw error;
    ended = error;
  }
  await options.onSampled?.(sampled);
  const { records, progress } = sampled;
  if (ended && !(records.length > 0 && records.every(hasErrorBars))) throw ended;

  const onAnalyzed = (fraction: number) => onProgress?.('analyzing', fraction);
  onAnalyzed(method.analysisSeconds ? 0 : 1);
  const result = await method.analyze(records, schedule.notes, { onAnalyzed, ...options });
  const outcome = { result, schedule, records, ...(progress < 1 && { progress }) };
  if (!(ended instanceof EngineLostError)) return outcome;
  const warnings = [
    `${ended.message} This result rests on the bins completed before, the last of which could not be checked on the CPU.`,
    ...result.warnings,
  ];
  return { ...outcome, result: { ...result, warnings }, lost: ended };
}

const productionSeconds = ({ seconds, spent }: Timekeeper, analysis = 0): number =>
  Math.max(seconds - Math.max(seconds * ANALYSIS_RESERVE, analysis) - spent, seconds * LEAST_PRODUCTION);

function withAffordableBins(
  run: Run,
  { analysisSeconds = 0, leanBins }: Pick<Method<Findings>, 'analysisSeconds' | 'leanBins'>,
  seconds: number,
): Run {
  if (!leanBins || analysisSeconds <= seconds / 2) return run;
  // Bins double in length, so a run may hold only half of its most. A group keeps the four that it has by default.
  const perGroup = 2 ** Math.max(2, Math.ceil(Math.log2(leanBins / groupsOf(run.spec).count)));
  return { ...run, maxBins: Math.min(run.maxBins, perGroup) };
}

const hasErrorBars = ({ bins, tally }: RunRecord): boolean => (tally?.count ?? bins.flat().length) >= 2;
