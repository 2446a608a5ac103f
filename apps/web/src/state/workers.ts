import { wrap, type Remote } from 'comlink';
import type { Services } from '../worker/index.js';

export interface Helper {
  readonly services: Remote<Services>;
  /** Rejects if the worker cannot start or breaks down, since its calls then never return. */
  readonly broken: Promise<never>;
  end(): void;
}

export function startWorker(): Helper {
  const worker = new Worker(new URL('../worker/index.ts', import.meta.url), { type: 'module' });
  const broken = new Promise<never>((_, reject) => {
    worker.onerror = ({ message = 'its script did not load. Is the server still running?' }) =>
      reject(new Error(`A worker has failed: ${message}`));
  });
  broken.catch(() => {});
  return { services: wrap<Services>(worker), broken, end: () => worker.terminate() };
}

let desk: Helper | undefined;

/** Calls the worker that checks input and draws results. */
export function atDesk<Value>(call: (services: Remote<Services>) => Promise<Value>): Promise<Value> {
  desk ??= startWorker();
  return Promise.race([call(desk.services), desk.broken]);
}

/** Runs steps one at a time. Of those that wait, only the last is run. */
export function latestOnly(): (step: () => Promise<void>) => Promise<void> {
  let latest: unknown;
  let queue = Promise.resolve();
  return (step) => {
    latest = step;
    const turn = queue.then(() => (latest === step ? step() : undefined));
    queue = turn.catch(() => {});
    return turn;
  };
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
