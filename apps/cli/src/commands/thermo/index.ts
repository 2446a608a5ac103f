import { InputError } from '@magnon/lattice';
import { thermoMethod } from '@magnon/measurements';
import type { Estimate } from '@magnon/statistics';
import { defineMeasurement, defineSimulation } from '../../command.js';
import { single, toggle } from '../../flags/flag.js';
import { modelFlags } from '../../flags/model.js';
import { numberList } from '../../flags/numbers.js';
import { readNumber, readPositive } from '../../flags/values.js';
import { familyOverG } from './couplings.js';
import { describeThermo } from './describe.js';

/** The bilayer is sampled here unless told otherwise: at the paper's estimate of its critical point. */
const BILAYER_COUPLING = 2.5221;

export const thermo = defineSimulation({
  name: 'thermo',
  description: 'Measure χ(T) and E(T) per unit cell, and in two dimensions fit the quantum-critical forms.',
  examples: [
    'magnon thermo --time 30m',
    'magnon thermo --g 2.51,2.52,2.53 --velocity none --time 1h',
    'magnon thermo --lattice dimer --find-g --velocity none --time 10m',
    'magnon thermo --lattice chain --temperatures 0.1,0.2,0.5,1 --time 20s',
  ],
  flags: {
    ...modelFlags,
    lattice: {
      ...modelFlags.lattice,
      description: modelFlags.lattice.description.replace('square)', 'bilayer)'),
    },
    g: numberList(
      '<g,g,…>',
      `the rung or dimer coupling; several give g_c (default: ${BILAYER_COUPLING} on the bilayer, else 1)`,
      readNumber,
    ),
    findG: toggle('search for g_c from --g on (default: 1), and sample three couplings around it'),
    size: { ...modelFlags.size, description: 'cells per direction at every T (default: chosen for each T)' },
    temperatures: numberList(
      '<T,T,…>',
      'in J (default: from 0.5 down, as far as the budget allows)',
      readPositive,
    ),
    velocity: single(
      '<c|c(error)|none>',
      'for the 1/N predictions, such as 1.9 or "1.900(2)" (default: measured by the winding method)',
      (text) => ({ text, value: text.toLowerCase() === 'none' ? ('none' as const) : readVelocity(text) }),
    ),
  },
  defaultSeconds: 120,
  async prepare(options, directory) {
    const { lattice = 'bilayer', boundary, size, temperatures, velocity, findG } = options;
    const couplings =
      options.g ?? (findG ? [1] : lattice.toLowerCase() === 'bilayer' ? [BILAYER_COUPLING] : undefined);
    if (findG && couplings?.length !== 1)
      throw new InputError('--find-g starts from one --g, not from a list.');
    const modelAt = await familyOverG({ lattice, boundary }, couplings?.[0], directory);
    const chosen = findG ? { searchFrom: couplings?.[0] } : { couplings };
    return defineMeasurement({
      method: thermoMethod({ modelAt, ...chosen, temperatures, size, velocity: velocity?.value }),
      parameters: {
        lattice,
        g: couplings?.length === 1 ? couplings[0] : couplings,
        findG: findG || undefined,
        boundary: boundary?.join(),
        size: size?.join('x'),
        temperatures,
        velocity: velocity?.text,
      },
      describe: describeThermo,
    });
  },
});

/** Reads `1.9`, or `1.9001(2)` with the error in the last digits. */
export function readVelocity(text: string): Estimate {
  if (!text.includes('(')) return { mean: readPositive(text), error: 0 };
  const match = /^(\d+(?:\.(\d+))?)\((\d+)\)$/.exec(text);
  if (!match) throw new InputError(`"${text}" is not a value with an error, such as 1.900(2).`);
  const [, mean, decimals = '', error] = match;
  return { mean: readPositive(mean), error: Number(`${error}e-${decimals.length}`) };
}
