import type { Schedule } from '@magnon/driver';
import { decode, encode } from '../storage/container.js';
import { StorageError } from '../storage/errors.js';
import type { Lock } from '../storage/lock.js';
import type { TaskFolder } from './folder.js';
import { hashOf, type Identity } from './job.js';

/** What a task's pilots decided. It never changes, whatever the later budgets. */
export interface StoredPlan {
  readonly identity: Identity;
  readonly schedule: Schedule;
  /** The time that the planning took. */
  readonly seconds: number;
}

const decodePlan = (path: string) => decode(path, 'plan').values[0] as StoredPlan;

/** The bins mean nothing without their plan, so there are two copies. */
const namesOf = (identity: Identity): string[] =>
  ['a', 'b'].map((copy) => `${hashOf(identity)}.${copy}.plan`);

/** With a lock, a missing or damaged copy is restored from the other. */
export async function loadPlan(
  folder: TaskFolder,
  identity: Identity,
  lock?: Lock,
): Promise<StoredPlan | undefined> {
  const names = namesOf(identity);
  const copies = names.map((name) => folder.read(name, decodePlan));
  const plan = copies[0] ?? copies[1];
  const missing = names[copies.indexOf(undefined)];
  if (plan && missing) await lock?.commit(folder.pathOf(missing), encode('plan', [plan]));
  return plan;
}

/** Stores a plan, unless another shard was first. Gives the plan that holds. */
export async function commitPlan(folder: TaskFolder, plan: StoredPlan, lock: Lock): Promise<StoredPlan> {
  const path = folder.pathOf(namesOf(plan.identity)[0]);
  await lock.commit(path, encode('plan', [plan]), { keepExisting: true });
  const stored = await loadPlan(folder, plan.identity, lock);
  if (stored) return stored;
  throw new StorageError(`${path} cannot be read back after it was written.`);
}

/** All plans of a task: one for each list of sizes or temperatures that it has had. */
export const allPlans = (folder: TaskFolder): StoredPlan[] =>
  folder.list(/\.plan$/).flatMap((name) => folder.read(name, decodePlan) ?? []);
