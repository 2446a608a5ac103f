import { defineCommand, ExitStatus } from '../command.js';
import { outputFlags } from '../flags/sampling.js';
import { analyzeStored, publish } from '../jobs/results.js';
import { prepareOutput } from '../output.js';

export const merge = defineCommand({
  name: 'merge',
  description: 'Analyze the bins that a job has so far, from all its shards. It is safe during a run.',
  examples: ['magnon merge scan.toml', 'magnon merge scan.toml --json --out results'],
  arguments: { '<job>': 'a job file, or a folder written by --out' },
  flags: outputFlags,
  async run(options, [path]) {
    if (options.out !== undefined) prepareOutput(options.out);
    await publish('merge', await analyzeStored(path), options);
    return ExitStatus.done;
  },
});
