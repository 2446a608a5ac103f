import { resolve } from 'node:path';
import { defineCommand } from '../command.js';
import { jobArgument } from '../jobs/advance.js';
import { slurmParameters, submitJob } from '../jobs/slurm.js';

export const submit = defineCommand({
  name: 'submit',
  summary: 'Submit a job to Slurm as an array of shards, with a merge that waits for them.',
  examples: [
    'magnon submit scan.toml --shards 16 --threads 8 --partition batch --time 1-00:00:00',
    'magnon submit scan.toml --gpus 1 --sbatch=--account=qmc --dry-run',
  ],
  parameters: { job: jobArgument, ...slurmParameters },
  async run(options, { definitions }) {
    const job = (await import('@magnon/campaign')).loadJob(options.job, definitions);
    const file = resolve(job.path);
    // A time in the file is the limit of `run` itself, which ends a shard for good.
    const defaults = { ...job.options, time: undefined };
    return submitJob(job, { run: ['run', file], merge: ['merge', file] }, Object.assign(defaults, options));
  },
});
