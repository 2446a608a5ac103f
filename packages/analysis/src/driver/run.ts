import { EngineLostError, simulate, type Engine, type RunRecord } from '@magnon/engine';
import type { AnalysisTools, Findings, Method, Settings } from './method.js';
import { measureRate } from './rate.js';
import { productionRuns, scheduleMethod, type Schedule } from './schedule.js';

export interface RunOptions extends Settings, AnalysisTools {
  /** Runs the pilots, whose few chains cannot fill a GPU. The result is the same on any. Default: the engine. */
  readonly pilotEngine?: Engine;
  readonly onProgress?: (stage: 'planning' | 'sampling' | 'analyzing', fraction: number) => void;
  readonly signal?: AbortSignal;
}

export interface Outcome<Result> {
  readonly result: Result;
  readonly schedule: Schedule;
  /** The raw bins of the schedule's runs. */
  readonly records: readonly RunRecord[];
  /** Set if the engine was lost on the way. The result then rests on the bins before that, and warns of it. */
  readonly lost?: EngineLostError;
}

/** The part of a time budget that is kept for the analysis, and the least that is left for the production. */
const ANALYSIS_RESERVE = 0.02;
const LEAST_PRODUCTION = 0.25;

/** Plans, samples and analyzes, all in memory. */
export async function runMethod<Result extends Findings, Notes>(
  method: Method<Result, Notes>,
  engine: Engine,
  options: RunOptions,
): Promise<Outcome<Result>> {
  const { budget, seed = 1, pilotEngine = engine, onProgress, signal } = options;
  const began = performance.now();
  onProgress?.('planning', 0);
  const schedule = await scheduleMethod(method, options, {
    engine,
    affordable: 'seconds' in budget ? budget.seconds * (await measureRate(engine)) : undefined,
    runPilots: (runs) => simulate(pilotEngine, runs, { signal }),
  });

  const spent = (performance.now() - began) / 1000;
  const left =
    'seconds' in budget
      ? {
          seconds: Math.max(
            budget.seconds * (1 - ANALYSIS_RESERVE) - spent,
            budget.seconds * LEAST_PRODUCTION,
          ),
        }
      : budget;
  let lost: EngineLostError | undefined;
  const records = await simulate(engine, productionRuns(schedule, seed, left), {
    signal,
    onProgress: (fraction) => onProgress?.('sampling', fraction),
  }).catch((error: unknown) => {
    if (!(error instanceof EngineLostError && error.records.every(hasErrorBars))) throw error;
    lost = error;
    return error.records;
  });
  onProgress?.('analyzing', 1);
  const result = await method.analyze(records, schedule.notes, options);
  if (!lost) return { result, schedule, records };
  const warnings = [`${lost.message} This result rests on the bins completed before.`, ...result.warnings];
  return { result: { ...result, warnings }, schedule, records, lost };
}

const hasErrorBars = ({ bins }: RunRecord): boolean => bins.flat().length >= 2;
