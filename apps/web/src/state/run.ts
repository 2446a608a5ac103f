import type { Definition } from '@magnon/definition';
import { proxy } from 'comlink';
import type { Request } from '../parameters.js';
import type { Listener, Snapshot } from '../worker/run.js';
import type { Trace, View } from '../worker/view.js';
import { atDesk, latestOnly, messageOf, startWorker } from './workers.js';

/** A run of this page, or a result that was opened. */
export interface Entry {
  readonly title: string;
  readonly status: 'waiting' | 'running' | 'stopping' | 'done' | 'stopped' | 'failed' | 'opened';
  readonly stage?: string;
  readonly fraction?: number;
  readonly seconds?: number;
  readonly view?: View;
  readonly error?: string;
}

export const isActive = ({ status }: Entry): boolean => status === 'running' || status === 'stopping';

/** A worker that has nothing to keep gets this long to stop by itself. */
const GRACE_MILLISECONDS = 1000;
/** Then every other point is dropped. */
const LONGEST_TRACE = 100;

/**
 * Runs a form in a worker of its own, and returns what stops it. A first stop lets a simulation analyze all its bins. A
 * second one ends the worker, whatever it is doing, and the last result on the way remains.
 */
export function startRun(
  definition: Definition,
  request: Request,
  update: (changes: Partial<Entry>) => void,
): () => void {
  const { services, broken, end } = startWorker();
  const began = performance.now();
  const seconds = () => (performance.now() - began) / 1000;
  const inTurn = latestOnly();
  let last: Snapshot | undefined;
  let trace: Trace = [];
  let hasBins = false;
  let isStopping = false;
  let isOver = false;

  function record(snapshot: Snapshot): void {
    last = snapshot;
    if (trace.length === LONGEST_TRACE) trace = trace.filter((_, at) => at % 2 === 0);
    if (snapshot.quantity) trace = [...trace, { seconds: seconds(), quantity: snapshot.quantity }];
  }
  const draw = (changes: Partial<Entry> = {}) =>
    void inTurn(async () => {
      const { json } = last ?? {};
      const view =
        json === undefined ? undefined : await atDesk((desk) => desk.viewOf(json, trace, !changes.status));
      update({ view, ...changes });
    }).catch((error: unknown) => update({ error: messageOf(error), ...changes }));

  function finish(changes: Partial<Entry>): void {
    if (isOver) return;
    isOver = true;
    end();
    draw({ seconds: seconds(), ...changes });
  }

  const listener: Listener = (news) => {
    if (isOver) return;
    if ('stage' in news) {
      hasBins = news.stage !== 'planning';
      return update({ ...news, seconds: seconds() });
    }
    record(news);
    draw();
  };
  Promise.race([services.run(request, proxy(listener)), broken]).then(
    ({ status, ...snapshot }) => {
      record(snapshot);
      finish({ status });
    },
    (error: unknown) => finish({ status: 'failed', error: messageOf(error) }),
  );

  return () => {
    const giveUp = () => finish({ status: 'stopped' });
    if (isOver) return;
    if (isStopping || (definition.kind === 'calculation' && !definition.heedsStop)) return giveUp();
    isStopping = true;
    update({ status: 'stopping' });
    void services.stop();
    setTimeout(() => hasBins || giveUp(), GRACE_MILLISECONDS);
  };
}
