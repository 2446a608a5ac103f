import {
  fits,
  progressOf,
  wallSeconds,
  type Checkpoint,
  type Engine,
  type Run,
  type RunRecord,
} from '@magnon/engine';
import { sum } from '@magnon/statistics';
import { runSeconds } from './cost.js';
import { simulateWithRecovery } from './recovery.js';
import { partOf, sampleInRounds } from './rounds.js';
import type { Watch } from './timekeeper.js';

export interface Production {
  /** Told of the records so far, and of the part of the budget that they have spent. */
  readonly onRecords: (records: readonly RunRecord[], progress: number) => void;
  /** Judges the sweeps that a time budget cannot do without. */
  readonly watch?: Watch;
  readonly signal?: AbortSignal;
  readonly stop?: AbortSignal;
}

/** Chains that stay in memory are worth a round of a moment. */
const LEAST_ROUND_SECONDS = 0.03;

/**
 * Takes runs to their goals, with their chains in memory between the rounds. The time that one run had to overdraw for
 * its thermalization is taken from the others.
 */
export async function produce(
  engine: Engine,
  runs: readonly Run[],
  { onRecords, watch, signal, stop }: Production,
): Promise<RunRecord[]> {
  const weights = runs.map((run) => runSeconds(engine, run));
  const deadline = wallSeconds() + sum(weights);
  const states: (Checkpoint | undefined)[] = runs.map(() => undefined);
  let records: RunRecord[] = [];

  async function sample(round: readonly Run[], { isWatched = runs.length === 1, keepsChains = true }) {
    records = await simulateWithRecovery(engine, round, {
      signal,
      stop,
      keepsChains,
      resume: [...states],
      onRecords(latest) {
        const done = runs.map((run, at) => weights[at] * progressOf(run, latest[at]));
        onRecords(latest, sum(done) / sum(weights));
        if (isWatched && !stop?.aborted) watch?.(latest);
      },
      onFinished(finished, checkpoints) {
        if (keepsChains) finished.forEach((run, at) => (states[round.indexOf(run)] = checkpoints[at]));
      },
    });
  }

  // Runs that cannot be open together go one after another.
  const takeTurns =
    runs.length > 1 &&
    fits(
      engine,
      runs.map(({ spec }) => spec),
    );
  // The pace of the sweeps that no run can do without shows only while nothing else is sampled between them.
  if (takeTurns && 'seconds' in runs[0].goal)
    await sample(
      runs.map((run) => partOf(run, 0)),
      { isWatched: true },
    );
  await sampleInRounds(engine, [{ runs }], {
    leastSeconds: takeTurns && stop ? LEAST_ROUND_SECONDS : Infinity,
    async add(_, part) {
      const spent = states.map((state) => state?.record.seconds ?? 0);
      const affordable = levelOf(weights, spent, deadline - wallSeconds());
      const round = runs.map((run) => partOf(run, 'sweeps' in run.goal ? part : Math.min(part, affordable)));
      await sample(round, { keepsChains: part < 1 });
      return true;
    },
  });
  return records;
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
