import { joinOrigins, type Origin } from '@magnon/driver';
import { decode, encode } from '../storage/container.js';
import type { Lock } from '../storage/lock.js';
import type { TaskFolder } from './folder.js';
import { hashOf } from './job.js';

const NAME = /\.origin$/;

/** Stores where some of a task's bins come from. The file is named by its contents, so shards never undo each other's. */
export async function commitOrigin(folder: TaskFolder, origin: Origin, lock: Lock): Promise<void> {
  const name = `${hashOf(origin)}.origin`;
  if (!folder.list(NAME).includes(name)) await lock.commit(folder.pathOf(name), encode('origin', [origin]));
}

/** The devices that have worked on a task, and their faults. */
export const readOrigin = (folder: TaskFolder): Origin | undefined =>
  joinOrigins(
    folder.list(NAME).map((name) => folder.read(name, (path) => decode(path, 'origin').values[0] as Origin)),
  );
