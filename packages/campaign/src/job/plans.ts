import { readNotes, type Findings, type Method, type Schedule } from '@magnon/driver';
import { DocumentError, errorAt, readFields } from '@magnon/readers';
import { decode, encode } from '../storage/container.js';
import { StorageError } from '../storage/errors.js';
import type { Lock } from '../storage/lock.js';
import type { TaskFolder } from './folder.js';
import { hashOf, identityOf, type Identity, type JobTask } from './job.js';
import { planSchema } from './plan-schema.js';

/** What a task's pilots decided. It never changes, whatever the later budgets. */
export interface StoredPlan {
  readonly identity: Identity;
  readonly schedule: Schedule;
  /** The time that the planning took. */
  readonly seconds: number;
}

/** A plan that is whole but wrong is refused. Planning anew, as after damage, would abandon its bins. */
function decodePlan(path: string, method?: Method<Findings>): StoredPlan {
  const [value] = decode(path, 'plan').values;
  try {
    readFields(planSchema, { value, path: '' });
    // Chains are found by the hash of their task, so its fields must stay as they were written, and in their order.
    const plan = value as StoredPlan;
    if (method) readNotes(method, plan.schedule.notes, 'schedule.notes');
    return plan;
  } catch (error) {
    throw error instanceof DocumentError ? errorAt(path, undefined, error.message) : error;
  }
}

/** The bins mean nothing without their plan, so there are two copies. */
const namesOf = (identity: Identity): string[] =>
  ['a', 'b'].map((copy) => `${hashOf(identity)}.${copy}.plan`);

/** With a lock, a missing or damaged copy is restored from the other. */
export async function loadPlan(
  folder: TaskFolder,
  task: JobTask,
  lock?: Lock,
): Promise<StoredPlan | undefined> {
  const names = namesOf(identityOf(task));
  const copies = names.map((name) => folder.read(name, (path) => decodePlan(path, task.method)));
  const plan = copies[0] ?? copies[1];
  const missing = names[copies.indexOf(undefined)];
  if (plan && missing) await lock?.commit(folder.pathOf(missing), encode('plan', [plan]));
  return plan;
}

/** Stores a plan, unless another shard was first. Gives the plan that holds. */
export async function commitPlan(
  folder: TaskFolder,
  task: JobTask,
  plan: StoredPlan,
  lock: Lock,
): Promise<StoredPlan> {
  const path = folder.pathOf(namesOf(plan.identity)[0]);
  await lock.commit(path, encode('plan', [plan]), { keepExisting: true });
  const stored = await loadPlan(folder, task, lock);
  if (stored) return stored;
  throw new StorageError(`${path} cannot be read back after it was written.`);
}

/** All plans of a task: one for each list of sizes or temperatures that it has had. */
export const allPlans = (folder: TaskFolder): StoredPlan[] =>
  folder.list(/\.plan$/).flatMap((name) => folder.read(name, decodePlan) ?? []);
