import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { workerSource } from '../generated/worker.js';
import { buffersOf, type JobResult, type Runner } from '../job.js';
import { kernelModule } from '../kernel.js';

/** Runs jobs on a worker thread. An idle one does not keep the process alive, and one that failed is replaced. */
export function runOnThread(): Runner {
  let worker: Worker | undefined;
  let stop = new AbortController();
  const dispose = async () => {
    const [ended, stopped] = [worker, stop];
    [worker, stop] = [undefined, new AbortController()];
    stopped.abort(new Error('The engine was disposed during a call.'));
    await ended?.terminate();
  };
  return {
    async run(job) {
      const thread = (worker ??= new Worker(workerSource, {
        eval: true,
        workerData: kernelModule(),
        execArgv: [],
      }));
      thread.ref();
      thread.postMessage(job, buffersOf(job.states));
      try {
        const [result] = (await once(thread, 'message', { signal: stop.signal })) as [JobResult];
        thread.unref();
        return result;
      } catch (error) {
        await dispose();
        throw error;
      }
    },
    dispose,
  };
}
