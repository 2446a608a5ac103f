import {
  progressOf,
  sweepWork,
  type Checkpoint,
  type Engine,
  type Run,
  type RunRecord,
} from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { wallSeconds } from './clocks.js';
import { handoverSeconds } from './handover.js';
import { simulateWithRecovery } from './recovery.js';
import type { Watch } from './timekeeper.js';

export interface Production {
  /** Told of the records so far, and of the part of the budget that they have spent. */
  readonly onRecords: (records: readonly RunRecord[], progress: number) => void;
  /** Judges the sweeps that a time budget cannot do without. */
  readonly watch?: Watch;
  readonly signal?: AbortSignal;
  readonly stop?: AbortSignal;
}

/**
 * Each round is this many times the one before. It takes the chains from the engine and opens them again, so none is
 * shorter than a moment, or than so many times that handover.
 */
const ROUND = { growth: 8, leastSeconds: 0.03, timesHandover: 20 };
/** A typical chain's operator updates per second. It only guesses how long a budget of sweeps takes. */
const CHAIN_RATE = 5e7;

function secondsOf(engine: Engine, { spec: { task, chains }, goal }: Run): number {
  if ('seconds' in goal) return goal.seconds;
  const inTurn = Math.max(1, chains / engine.suggestChains(task));
  return (goal.sweeps * inTurn * sweepWork(task)) / CHAIN_RATE;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Takes runs to their goals, all of them to growing parts of their budgets in turn. A stop then finds bins in each,
 * and the time that one run had to overdraw for its thermalization is taken from the others. The bins of a budget of
 * sweeps do not depend on the rounds.
 */
export async function produce(
  engine: Engine,
  runs: readonly Run[],
  options: Production,
): Promise<RunRecord[]> {
  const { onRecords, watch, signal, stop } = options;
  const weights = runs.map((run) => secondsOf(engine, run));
  const deadline = wallSeconds() + sum(weights);
  const states: (Checkpoint | undefined)[] = runs.map(() => undefined);
  let records: RunRecord[] = [];
  for (const part of roundsOf(engine, runs, stop !== undefined)) {
    const spent = states.map((state) => state?.record.seconds ?? 0);
    const affordable = part > 0 ? levelOf(weights, spent, deadline - wallSeconds()) : 0;
    const round = runs.map((run) => ({
      ...run,
      goal:
        'sweeps' in run.goal
          ? { sweeps: Math.ceil(run.goal.sweeps * part) }
          : { seconds: run.goal.seconds * Math.min(part, affordable) },
    }));
    records = await simulateWithRecovery(engine, round, {
      signal,
      stop,
      resume: [...states],
      keepsChains: part < 1,
      onRecords(latest) {
        const done = runs.map((run, at) => weights[at] * progressOf(run, latest[at]));
        onRecords(latest, sum(done) / sum(weights));
        // The pace of those sweeps shows only while nothing else is sampled between them.
        if ((part === 0 || runs.length === 1) && !stop?.aborted) watch?.(latest);
      },
      onFinished(finished, checkpoints) {
        if (part < 1) finished.forEach((run, at) => (states[round.indexOf(run)] = checkpoints[at]));
      },
    });
  }
  return records;
}

/** Between rounds all chains are in memory, so runs that cannot be open together go one after another. */
function roundsOf(engine: Engine, runs: readonly Run[], mayStop: boolean): number[] {
  if (runs.length < 2) return [1];
  try {
    engine.checkFit(runs.map(({ spec }) => spec));
  } catch (error) {
    if (error instanceof InputError) return [1];
    throw error;
  }
  const rounds = [1];
  const seconds = sum(runs.map((run) => secondsOf(engine, run)));
  const least = Math.max(ROUND.leastSeconds, ROUND.timesHandover * handoverSeconds(runs));
  while (mayStop && (rounds[0] / ROUND.growth) * seconds >= least) rounds.unshift(rounds[0] / ROUND.growth);
  return 'seconds' in runs[0].goal ? [0, ...rounds] : rounds;
}

/** The part p of their times that runs can reach in the time that is left: Σ max(p × time − spent, 0) = left. */
function levelOf(times: readonly number[], spent: readonly number[], left: number): number {
  for (let below = times.map((_, at) => at); ;) {
    const level = (Math.max(0, left) + sum(below.map((at) => spent[at]))) / sum(below.map((at) => times[at]));
    const still = below.filter((at) => spent[at] <= level * times[at]);
    if (still.length === below.length || still.length === 0) return level;
    below = still;
  }
}
