import { defineCommand, ExitStatus } from '../command.js';
import { printResult } from '../document.js';
import { outputFlags } from '../flags/sampling.js';
import { advanceJob } from '../jobs/advance.js';
import { jobArgument, runFlags } from '../jobs/flags.js';
import { loadJob } from '../jobs/load.js';
import { analyzeJob, outOf, publish } from '../jobs/results.js';
import { describeStatus, jobDocument } from '../jobs/summary.js';
import { prepareOutput } from '../output.js';

export const run = defineCommand({
  name: 'run',
  description: 'Run a job file with checkpoints. Repeating the command resumes or extends it.',
  examples: [
    'magnon run scan.toml',
    'magnon run scan.toml --time 12h --checkpoint-interval 10m',
    'magnon run scan.toml --shard 2/4 --engine gpu --device 1',
  ],
  arguments: jobArgument,
  flags: { ...runFlags, ...outputFlags },
  async run(given, [path]) {
    const job = await loadJob(path);
    const options = { ...job.options, out: outOf(job), ...given };
    if (options.out !== undefined) prepareOutput(options.out);
    const status = await advanceJob(job, options);
    if (status !== ExitStatus.stopped && (options.shard?.count ?? 1) === 1) {
      await publish('run', await analyzeJob(job), options);
      return status;
    }
    const tasks = await (await import('@magnon/campaign')).jobStatus(job, options.shard);
    printResult(jobDocument('run', job, tasks), describeStatus(job, tasks), options.json);
    return status;
  },
});
