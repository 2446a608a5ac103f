import { rm } from 'node:fs/promises';
import {
  productionRuns,
  scheduleMethod,
  updateToTime,
  type DeviceEngine,
  type Schedule,
  type Scheduling,
} from '@magnon/driver';
import {
  simulate,
  wallSeconds,
  withBalance,
  withRewiring,
  type Checkpoint,
  type Engine,
  type Run,
} from '@magnon/engine';
import { makeFolder } from '../storage/files.js';
import type { Lock } from '../storage/lock.js';
import { decodeRuns, encodeRuns } from '../storage/records.js';
import type { TaskFolder } from './folder.js';
import { hashOf, identityOf, type Identity } from './job.js';
import type { Pace } from './pace.js';
import { allPlans, commitPlan, type StoredPlan } from './plans.js';
import type { Portion } from './shard.js';

export interface Planning {
  readonly engine: DeviceEngine;
  readonly pilotEngine: Engine;
  readonly lock: Lock;
  readonly pace: Pace;
  /** The engine's operator updates per second. */
  rate(update: 'loops' | 'worms'): Promise<number>;
}

interface PilotsHeader {
  readonly identity: Identity;
  readonly affordable?: number;
  readonly seconds: number;
  /** For each run in the file, the hash of the request that it answers. */
  readonly requests: readonly string[];
}

/** A measured rate varies by less than this factor. Beyond it, the budget or the machine is another. */
const SAME_BUDGET = 2;

/** The pilots depend on what the budget affords, so the earlier figure holds for as long as it is about right. */
const steadied = (now: number, earlier = now): number =>
  Math.max(now / earlier, earlier / now) < SAME_BUDGET ? earlier : now;

/**
 * Plans a task and stores the plan. A method asks for the same pilots whenever it gets the same answers, so an
 * interrupted search resumes by starting over with the stored answers at hand. An answer serves only the very request
 * that it was made for: if the method now asks for other pilots, those are run, and the stored ones go unused.
 */
export async function planTask(
  folder: TaskFolder,
  { task, from, to, shards }: Portion,
  planning: Planning,
): Promise<StoredPlan> {
  const { engine, pilotEngine, lock, pace } = planning;
  const { budget } = task.settings;
  const identity = identityOf(task);
  const name = `${hashOf(identity)}.pilots`;
  const stored = folder.read(name, (path) => decodeRuns(path, 'pilots'));
  const earlier = stored?.header as PilotsHeader | undefined;
  const answers = new Map(stored?.runs.map((state, index) => [earlier?.requests[index], state]));
  const rate = async () => planning.rate(await updateToTime(task.method, task.settings, engine));
  const affordable =
    'seconds' in budget ? steadied(budget.seconds * (await rate()), earlier?.affordable) : undefined;
  const began = wallSeconds();
  const seconds = () => (earlier?.seconds ?? 0) + wallSeconds() - began;

  const save = (runs: readonly Run[] = [], states: readonly Checkpoint[] = []) => {
    runs.forEach((run, index) => answers.set(hashOf(run), states[index]));
    const header = { identity, affordable, seconds: seconds(), requests: [...answers.keys()] };
    makeFolder(folder.path);
    return lock.commit(folder.pathOf(name), encodeRuns('pilots', header, [...answers.values()]));
  };
  const runPilots: Scheduling['runPilots'] = (runs, onRecords) =>
    simulate(pilotEngine, runs, {
      onRecords,
      resume: runs.map((run) => answers.get(hashOf(run))),
      onSlice: (batch) => pace.step(batch, (states) => save(batch.runs, states)),
      onFinished(finished, states) {
        finished.forEach((run, index) =>
          answers.set(hashOf(run), { record: states[index].record, snapshot: [] }),
        );
        return pace.step(undefined, () => save());
      },
    });

  // More chains share a time budget, but would multiply a budget of sweeps.
  const machines = affordable === undefined ? 1 : Math.ceil(shards);
  const speedsFor = engine.speedsFor?.bind(engine);
  const fresh = await scheduleMethod(task.method, task.settings, {
    engine: {
      name: engine.name,
      suggestChains: (wanted) => machines * engine.suggestChains(wanted),
      // The budget is the sum of the shards' times, and each spends its own on the same sweep.
      speedsFor:
        speedsFor &&
        (async (wanted) =>
          (await speedsFor(wanted)).map(({ chains, thermalizing, measuring }) => ({
            chains: machines * chains,
            thermalizing: machines * thermalizing,
            measuring: machines * measuring,
          }))),
      // Shards hold only their own chains, which are checked when they are opened.
      checkFit: (specs) => engine.checkFit(specs.map((spec) => ({ ...spec, chains: 1 }))),
    },
    affordable,
    // Pilots that have begun are seen through.
    time: 'seconds' in budget && !earlier ? budget : undefined,
    runPilots,
  });
  // All realizations of a run have the same sweeps, whatever the budget is later.
  const runs = productionRuns(fresh, 0, budget).map(({ stream }, at) => ({
    ...fresh.runs[at],
    length: stream?.sweeps,
  }));
  const plan = { identity, schedule: keepEarlierRuns(folder, { ...fresh, runs }), seconds: seconds() };
  makeFolder(folder.path);
  const commit = async () => {
    const committed = await commitPlan(folder, task, plan, lock);
    await rm(folder.pathOf(name), { force: true });
    return committed;
  };
  // Of a shared task, another shard's plan may be the one that holds.
  if (from > 0 || to < 1) return pace.timed(commit());
  await pace.inBackground(commit);
  return plan;
}

/** After sizes or temperatures were added, the runs that the new plan shares with an earlier one go on as they began. */
function keepEarlierRuns(folder: TaskFolder, { runs, notes }: Schedule): Schedule {
  // A run keeps the estimators that it began with.
  const keyOf = ({ task }: Schedule['runs'][number]) => hashOf(withBalance(withRewiring(task, 'off'), 'off'));
  const earlier = new Map(
    allPlans(folder).flatMap(({ schedule }) => schedule.runs.map((run) => [keyOf(run), run])),
  );
  const kept = runs.filter((run) => earlier.has(keyOf(run))).length;
  if (kept < earlier.size) {
    folder.warn(
      `With the longer list, ${earlier.size - kept} of the ${earlier.size} runs in ${folder.path} are no longer ` +
        'part of the plan. Their files are kept.',
    );
  }
  return {
    runs: runs.map((run) => {
      const { task, thermalization, chains, length } = earlier.get(keyOf(run)) ?? run;
      return { ...run, task, thermalization, chains, length };
    }),
    notes,
  };
}
