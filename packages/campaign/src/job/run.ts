import { measureRate } from '@magnon/driver';
import { sweepWork, progressOf, type Engine, type Run } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { Lock } from '../storage/lock.js';
import { checkChanges } from './changes.js';
import { TaskFolder, type Warn } from './folder.js';
import { folderOf, type Job, type JobTask } from './job.js';
import { Pace, Stopped, type Pacing } from './pace.js';
import { planTask } from './planning.js';
import { loadPlan } from './plans.js';
import { Queue } from './queue.js';
import { loadParts, runsOf } from './runs.js';
import { portionsOf, type Portion, type Shard } from './shard.js';

/** Where `runJob` samples, which part of the job it does, and when it stops. */
export interface JobOptions extends Pacing {
  readonly engine: Engine;
  /** Runs the pilots, whose few chains cannot fill a GPU. Default: the engine. */
  readonly pilotEngine?: Engine;
  /** Default: the whole job. */
  readonly shard?: Shard;
  readonly onProgress?: (stage: 'planning' | 'sampling', fraction: number) => void;
  /** Told of damaged files, and of data that the job no longer uses. */
  readonly onWarning?: Warn;
}

/** How a call of `runJob` has ended. The results come from `mergeJob`. */
export interface JobOutcome {
  /** Whether the limit or the signal ended the run. Running the job again continues it. */
  readonly stopped: boolean;
  /** The tasks that cannot be done, and why. They do not hold up the others. */
  readonly failures: readonly { readonly task: JobTask; readonly message: string }[];
  /** The time that sampling waited for checkpoints and plans to be written. */
  readonly savingSeconds: number;
}

interface Planned {
  readonly folder: TaskFolder;
  readonly portion: Portion;
  readonly runs: readonly Run[];
  /** The part of the budget that has been queued. */
  reached: number;
}

/** Long tasks are all taken to these parts of their budgets in turn, so that an early merge has every result. */
const ROUNDS = [1 / 64, 1 / 8, 1];
/** A task is long if its second round gives it this much. */
const WORTH_A_ROUND = { seconds: 20, updates: 2e9 };

/** Takes a job, or one shard of it, from its stored state to its budgets. It is always safe to repeat. */
export async function runJob(job: Job, options: JobOptions): Promise<JobOutcome> {
  const {
    engine,
    pilotEngine = engine,
    shard = { index: 1, count: 1 },
    onProgress,
    onWarning = () => {},
  } = options;
  const pace = new Pace(options);
  const portions = portionsOf(job.tasks, shard);
  for (const warning of checkChanges(job)) onWarning(warning);
  const claims = portions.map(({ task, from, to }) => [
    folderOf(task),
    [from, to, task.settings.chains ?? null],
  ]);
  const lock = await Lock.acquire(job.directory, Object.fromEntries(claims));
  let rate: Promise<number> | undefined;
  const planning = { engine, pilotEngine, lock, pace, rate: () => (rate ??= measureRate(engine)) };
  const queue = new Queue(planning, (fraction) => onProgress?.('sampling', fraction));
  const failures: { task: JobTask; message: string }[] = [];
  const planned: Planned[] = [];
  let stopped = false;
  try {
    for (const portion of portions) {
      const { task } = portion;
      const folder = new TaskFolder(job.directory, folderOf(task), onWarning, true);
      onProgress?.('planning', queue.done);
      try {
        const plan = (await loadPlan(folder, task, lock)) ?? (await planTask(folder, portion, planning));
        const next = { folder, portion, runs: runsOf(folder, task, plan), reached: 0 };
        // A short task needs no rounds.
        await enqueue(queue, next, isWorthwhile(next.runs, ROUNDS[1]) ? ROUNDS[0] : 1);
        planned.push(next);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failures.push({ task, message: error.message });
      }
    }
    for (const round of ROUNDS.slice(1)) {
      await queue.flush();
      await pace.settle();
      for (const next of planned) if (next.reached < round) await enqueue(queue, next, round);
    }
    await queue.flush();
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    stopped = true;
  } finally {
    await pace.settle().finally(() => lock.release());
  }
  return { stopped, failures, savingSeconds: pace.savingSeconds };
}

const effortOf = ({ spec, goal }: Run): number =>
  'seconds' in goal
    ? goal.seconds / WORTH_A_ROUND.seconds
    : (goal.sweeps * spec.chains * sweepWork(spec.task)) / WORTH_A_ROUND.updates;

const totalEffort = (runs: readonly Run[]): number => runs.reduce((sum, run) => sum + effortOf(run), 0);

const isWorthwhile = (runs: readonly Run[], round: number): boolean => round * totalEffort(runs) >= 1;

async function enqueue(queue: Queue, planned: Planned, round: number): Promise<void> {
  const { folder, portion, runs } = planned;
  const weight = (portion.weight * (round - planned.reached)) / totalEffort(runs);
  planned.reached = round;
  for (const run of runs) {
    const goal =
      'sweeps' in run.goal
        ? { sweeps: Math.ceil(run.goal.sweeps * round) }
        : { seconds: run.goal.seconds * round };
    const parts = loadParts(folder, { ...run, goal }, portion.from, portion.to);
    const unfinished = parts.filter((part) => !part.state || progressOf(part.run, part.state.record) < 1);
    await queue.add(folder, unfinished, weight * effortOf(run));
  }
}
