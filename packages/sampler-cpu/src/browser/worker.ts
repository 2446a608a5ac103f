import { buffersOf, runJob, type Job } from '../job.js';

// The first message is the compiled kernel, and each later one a job.
onmessage = ({ data: kernel }: MessageEvent<WebAssembly.Module>) => {
  const instance = new WebAssembly.Instance(kernel);
  onmessage = ({ data: job }: MessageEvent<Job>) => {
    const result = runJob(instance, job);
    postMessage(result, { transfer: buffersOf(result.states) });
  };
};
