import { InputError } from '@magnon/lattice';
import { single, type Options } from '../flags/flag.js';
import { engineFlags } from '../flags/sampling.js';
import { readDuration } from '../flags/values.js';

function readShard(text: string): { index: number; count: number } {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`"${text}" is not a shard. Write I/N with I from 1 to N, as in 2/8.`);
}

/** How a job is run. None of these changes its data, and each can be a key of the job file too. */
export const processFlags = {
  ...engineFlags,
  checkpointInterval: single(
    '<duration>',
    'the time between checkpoints (default: doubling from 5s to 5m)',
    readDuration,
  ),
};

export const runFlags = {
  ...processFlags,
  time: single(
    '<duration>',
    'stop with a checkpoint before this much time has passed, and exit with 3',
    readDuration,
  ),
  shard: single('<I/N>', 'do only part I of N, counted from 1', readShard),
};

export type RunOptions = Options<typeof runFlags>;

export const jobArgument = {
  '<job>': 'a TOML file whose keys are flags; its data live beside it in JOB.data',
};
