import { defineCommand, ExitStatus } from '../command.js';
import { single } from '../flags/flag.js';
import { outputFlags } from '../flags/sampling.js';
import { analyzeStored, publish } from '../jobs/results.js';
import { prepareOutput } from '../output.js';

export const merge = defineCommand({
  name: 'merge',
  description: 'Analyze the bins that a job has so far, from all its shards. It is safe during a run.',
  examples: [
    'magnon merge scan.toml',
    'magnon merge scan.toml --json --out results',
    'magnon merge results --form 3,4',
  ],
  arguments: { '<job>': 'a job file, or a folder written by --out' },
  flags: {
    form: single('<powers|free|constant>', 'for a folder: other size corrections, as in velocity', String),
    method: single('<fit|ratio>', 'for a folder: the other estimator, as in gap', String),
    ...outputFlags,
  },
  async run(options, [path], { form, method }) {
    if (options.out !== undefined) prepareOutput(options.out);
    await publish(
      'merge',
      await analyzeStored(path, { ...(form && { form }), ...(method && { method }) }),
      options,
    );
    return ExitStatus.done;
  },
});
