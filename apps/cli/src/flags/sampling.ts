import type { Settings } from '@magnon/driver';
import type { RewireChoice } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { choice, oneOf, single, toggle, type Options } from './flag.js';
import { readDuration, readInteger, readPositive } from './values.js';

function readTeam(text: string): 'auto' | number {
  if (text.toLowerCase() === 'auto') return 'auto';
  if (Number(text) >= 1 && Number.isInteger(Math.log2(Number(text)))) return Number(text);
  throw new InputError(`"${text}" is not a team. Give auto or a power of two, such as 1, 64 or 256.`);
}

/** Where a run happens. None of these changes the chains. */
export const engineFlags = {
  engine: choice(
    ['auto', 'reference', 'cpu', 'gpu'],
    'auto times a hardware GPU against the CPU, and takes the faster (default: auto)',
  ),
  threads: single('<n>', 'CPU threads (default: all cores)', readInteger(1, 1024)),
  device: single(
    '<index|name|address>',
    'the GPU, as `magnon devices` lists it or by its PCI address',
    String,
  ),
  gpuMemory: single('<GB>', 'the most GPU memory to use', readPositive),
  team: single('<auto|n>', 'lanes per chain on a GPU (default: auto, which times them)', readTeam),
};

/** A job file may also say true or false. */
function readRewire(text: string): RewireChoice {
  return oneOf(['auto', 'on', 'off'], text.replace(/^true$/i, 'on').replace(/^false$/i, 'off'));
}

export const samplingFlags = {
  seed: single('<n>', 'keys all random numbers (default: 1)', readInteger(0)),
  chains: single(
    '<n>',
    'independent chains per run (default: enough for the engine)',
    readInteger(1, 2 ** 24),
  ),
  sweeps: single('<n>', 'measured sweeps per chain', readInteger(1)),
  time: single(
    '<duration>',
    'a wall-clock budget in place of --sweeps: 60s, 10m, 2h or D-HH:MM:SS',
    readDuration,
  ),
  thermalization: single('<n>', 'sweeps per chain before measuring (default: automatic)', readInteger(0)),
  rewire: single(
    '<auto|on|off>',
    'the rewiring estimator of windings and χ(q) (default: auto, where it pays)',
    readRewire,
  ),
};

export const outputFlags = {
  json: toggle('print one JSON document'),
  out: single('<dir>', 'write the result, the bins and a report into this folder', String),
};

export function settingsOf(
  { seed = 1, chains, sweeps, time, thermalization, rewire }: Options<typeof samplingFlags>,
  defaultSeconds: number,
): Settings {
  if (sweeps !== undefined && time !== undefined) {
    throw new InputError(
      'Give --sweeps or --time, not both. To stop a long run at a time limit, use `magnon run`.',
    );
  }
  return {
    seed,
    chains,
    thermalization,
    rewire,
    budget: sweeps === undefined ? { seconds: time ?? defaultSeconds } : { sweeps },
  };
}
