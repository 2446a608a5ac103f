import { outputParameters } from '@magnon/definition';
import { defineCommand, ExitStatus } from '../command.js';
import { jobArgument } from '../jobs/advance.js';
import { printStatus } from '../jobs/publish.js';

export const status = defineCommand({
  name: 'status',
  summary: 'Show how far each task of a job is, and check its files. It is safe during a run.',
  examples: ['magnon status scan.toml'],
  parameters: { job: jobArgument, json: outputParameters.json },
  async run({ job: path, json }, { definitions }) {
    const { jobStatus, loadJob } = await import('@magnon/campaign');
    const job = loadJob(path, definitions);
    printStatus('status', job, await jobStatus(job), json ?? job.options.json);
    return ExitStatus.done;
  },
});
