import { measureRate, partOf, sampleInRounds, type Work } from '@magnon/driver';
import { progressOf, type Engine } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { Lock } from '../storage/lock.js';
import { checkChanges } from './changes.js';
import { TaskFolder, type Warn } from './folder.js';
import { folderOf, type Job, type JobTask } from './job.js';
import { Pace, Stopped, type Pacing } from './pace.js';
import { planTask, type Planning } from './planning.js';
import { loadPlan } from './plans.js';
import { Queue } from './queue.js';
import { loadParts, runsOf } from './runs.js';
import { streamParts } from './streams.js';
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

interface Planned extends Work {
  readonly folder: TaskFolder;
  readonly portion: Portion;
}

/** Every round ends with a file for each run, so that an early merge has every result. */
const LEAST_ROUND_SECONDS = 2.5;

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
    [from, to, task.settings.realizations ?? task.settings.chains ?? null],
  ]);
  const lock = await Lock.acquire(job.directory, Object.fromEntries(claims));
  const rates: Record<string, Promise<number>> = {};
  const rate: Planning['rate'] = (update) => (rates[update] ??= measureRate(engine, update));
  const planning = { engine, pilotEngine, lock, pace, rate };
  const tasks = new Map<TaskFolder, JobTask>();
  /** A task that cannot be done does not hold up the others. */
  const refused = new Map<TaskFolder, string>();
  const refuse = (folder: TaskFolder, error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    refused.set(folder, error.message);
  };
  const queue = new Queue(planning, (fraction) => onProgress?.('sampling', fraction), refuse);
  async function* planAll(): AsyncGenerator<Planned> {
    for (const portion of portions) {
      const { task } = portion;
      const folder = new TaskFolder(job.directory, folderOf(task), onWarning, true);
      tasks.set(folder, task);
      onProgress?.('planning', queue.done);
      try {
        const plan = (await loadPlan(folder, task, lock)) ?? (await planTask(folder, portion, planning));
        yield { folder, portion, runs: runsOf(folder, task, plan) };
      } catch (error) {
        refuse(folder, error);
      }
    }
  }
  let stopped = false;
  try {
    await sampleInRounds(engine, planAll(), {
      leastSeconds: LEAST_ROUND_SECONDS,
      async add({ folder, portion, runs }, part, gains) {
        for (const [at, run] of runs.entries()) {
          if (refused.has(folder)) return false;
          const parts = run.stream
            ? streamParts(folder, run, run.stream, part, portion.from, portion.to)
            : loadParts(folder, partOf(run, part), portion.from, portion.to);
          const unfinished = parts.filter(
            (each) => !each.state || progressOf(each.run, each.state.record) < 1,
          );
          await queue.add(folder, unfinished, portion.weight * gains[at]);
        }
        return true;
      },
      endRound: () => queue.flush().then(() => pace.settle()),
    });
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    stopped = true;
  } finally {
    await pace.settle().finally(() => lock.release());
  }
  const failures = [...tasks].flatMap(([folder, task]) => {
    const message = refused.get(folder);
    return message === undefined ? [] : { task, message };
  });
  return { stopped, failures, savingSeconds: pace.savingSeconds };
}
