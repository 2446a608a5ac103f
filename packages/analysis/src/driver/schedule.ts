import {
  defaultBinning,
  ensembleKey,
  expectedOperators,
  type Engine,
  type Run,
  type RunRecord,
  type Task,
} from '@magnon/engine';
import type { Budget, Findings, Method, Plan, PlannedRun, Planner, Settings } from './method.js';

/** A plan with each run's number of chains settled. It is plain data, and holds for any later budget. */
export interface Schedule<Notes = unknown> extends Plan<Notes> {
  readonly runs: readonly (PlannedRun & { readonly chains: number })[];
}

export interface Scheduling {
  /** The engine of the production stage. It is only asked how many chains suit it and fit. */
  readonly engine: Pick<Engine, 'suggestChains' | 'checkFit'>;
  /** The operator updates that a time budget affords; see `measureRate`. */
  readonly affordable?: number;
  /** Takes pilot runs to their goals. Any engine gives the same bins. */
  readonly runPilots: (runs: readonly Run[]) => Promise<RunRecord[]>;
}

/** Under a time budget, chains are dropped until each can measure for this many times its thermalization. */
const SWEEPS_PER_THERMALIZATION = 4;
const FEWEST_CHAINS = 2;

/** Plans a method. For given settings and `affordable`, it asks for the same pilots every time. */
export async function scheduleMethod<Notes>(
  method: Method<Findings, Notes>,
  { seed = 1, chains, thermalization }: Omit<Settings, 'budget'>,
  { engine, affordable, runPilots }: Scheduling,
): Promise<Schedule<Notes>> {
  let calls = 0;
  const refuseEarly = (task: Task) => engine.checkFit([{ task, seed, chains: chains ?? 1 }]);
  const planner: Planner = {
    affordable,
    thermalization,
    checkFit: refuseEarly,
    pilot(requests) {
      const label = `pilot ${calls++}`;
      for (const { task } of requests) refuseEarly(task);
      return runPilots(
        requests.map(({ task, sweeps, thermalization, chains = 4, maxBins = 16 }, index) => ({
          spec: { task, seed, label: `${label}.${index}`, chains },
          thermalization,
          goal: { sweeps },
          maxBins,
        })),
      );
    },
  };
  const { runs, notes } = await method.plan(planner);
  for (const { task } of runs) refuseEarly(task);

  const shares = sumOfShares(runs);
  const chainsFor = (run: PlannedRun): number => {
    const suggested = engine.suggestChains(run.task);
    if (affordable === undefined) return suggested;
    const perChain = (1 + SWEEPS_PER_THERMALIZATION) * (run.thermalization + 1) * expectedOperators(run.task);
    const most = (affordable * run.share) / shares / perChain;
    // Halving keeps the chains evenly spread over threads and workgroups.
    let count = suggested;
    while (count > most && count >= 2 * FEWEST_CHAINS) count = Math.ceil(count / 2);
    return count;
  };
  return { runs: runs.map((run) => ({ ...run, chains: chains ?? chainsFor(run) })), notes };
}

/** The production runs of a schedule. Runs of one ensemble get labels of their own, and so are independent. */
export function productionRuns({ runs }: Schedule, seed: number, budget: Budget): Run[] {
  const shares = sumOfShares(runs);
  const repeats = new Map<string, number>();
  return runs.map(({ task, chains, thermalization, share, sweepFraction = 1 }) => {
    const { groupSize, maxBins } = defaultBinning(chains);
    const key = ensembleKey({ task, seed, chains });
    const repeat = repeats.get(key) ?? 0;
    repeats.set(key, repeat + 1);
    return {
      spec: { task, seed, chains, groupSize, ...(repeat > 0 && { label: `repeat ${repeat}` }) },
      thermalization,
      goal:
        'sweeps' in budget
          ? { sweeps: Math.ceil(budget.sweeps * sweepFraction) }
          : { seconds: (budget.seconds * share) / shares },
      maxBins,
    };
  });
}

const sumOfShares = (runs: readonly PlannedRun[]): number => runs.reduce((sum, { share }) => sum + share, 0);
