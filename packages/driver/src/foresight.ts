import { usesWorms, withUpdate, type Task } from '@magnon/engine';
import type { DeviceEngine } from './device.js';
import type { Findings, Method, Planner, Settings } from './method.js';

/**
 * The update to give `measureRate` for a method. A device's lanes share the loops of a chain but not a worm, so there
 * the rate of one says nothing of the other. The plan is begun and dropped at the first tasks that it names.
 */
export async function updateToTime(
  method: Method<Findings, unknown>,
  { thermalization, rewire, update = 'auto' }: Omit<Settings, 'budget'>,
  engine: DeviceEngine,
): Promise<'loops' | 'worms'> {
  if (!engine.speedsFor) return 'loops';
  let tasks: readonly Task[] = [];
  const stopAt = (named: readonly Task[]): never => {
    tasks = named;
    throw new Error('The plan has named its tasks.');
  };
  const planner: Planner = {
    affordable: undefined,
    thermalization,
    rewire,
    update,
    checkFit: (task) => stopAt([task]),
    pilot: async (requests) => stopAt(requests.map(({ task }) => task)),
  };
  try {
    tasks = (await method.plan(planner)).runs.map(({ task }) => task);
  } catch {
    // The real plan meets any fault of the input again, and reports it.
  }
  return tasks.some((task) => usesWorms(withUpdate(task, update))) ? 'worms' : 'loops';
}
