import { parentPort, workerData } from 'node:worker_threads';
import { buffersOf, runJob, type Job } from '../job.js';

const instance = new WebAssembly.Instance(workerData as WebAssembly.Module);

parentPort?.on('message', (job: Job) => {
  const result = runJob(instance, job);
  parentPort?.postMessage(result, buffersOf(result.states));
});
