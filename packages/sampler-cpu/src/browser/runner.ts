import { buffersOf, type JobResult, type Runner } from '../job.js';
import { kernelModule } from '../kernel.js';

/** Runs jobs on a Web Worker. One that failed is replaced. */
export function runOnWorker(): Runner {
  let worker: Worker | undefined;
  let refuse: ((error: Error) => void) | undefined;
  function end(error: Error): void {
    worker?.terminate();
    worker = undefined;
    refuse?.(error);
  }
  function start(): Worker {
    // Bundlers know a worker's script by this very form.
    const started = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    started.onerror = (event) => {
      event.preventDefault();
      end(new Error(`A worker of the CPU engine has failed: ${event.message ?? 'its script did not load.'}`));
    };
    started.postMessage(kernelModule());
    return started;
  }
  return {
    run: (job) =>
      new Promise((resolve, reject) => {
        refuse = reject;
        worker ??= start();
        worker.onmessage = ({ data }: MessageEvent<JobResult>) => resolve(data);
        worker.postMessage(job, buffersOf(job.states));
      }),
    dispose: async () => end(new Error('The engine was disposed during a call.')),
  };
}
