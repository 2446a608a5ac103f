import { defineCommand, ExitStatus } from '../command.js';
import { printResult } from '../document.js';
import { outputFlags } from '../flags/sampling.js';
import { jobArgument } from '../jobs/flags.js';
import { loadJob } from '../jobs/load.js';
import { describeStatus, jobDocument } from '../jobs/summary.js';

export const status = defineCommand({
  name: 'status',
  description: 'Show how far each task of a job is, and check its files. It is safe during a run.',
  examples: ['magnon status scan.toml'],
  arguments: jobArgument,
  flags: { json: outputFlags.json },
  async run(options, [path]) {
    const job = await loadJob(path);
    const tasks = await (await import('@magnon/campaign')).jobStatus(job);
    printResult(
      jobDocument('status', job, tasks),
      describeStatus(job, tasks),
      options.json ?? job.options.json,
    );
    return ExitStatus.done;
  },
});
