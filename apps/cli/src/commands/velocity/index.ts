import { formatSizeForm, parseSizeForm } from '@magnon/fitting';
import { buildLattice, InputError, type UnitCell } from '@magnon/lattice';
import { defineSimulation } from '../../command.js';
import { choice, dashed, list, single, type Flags, type Options } from '../../flags/flag.js';
import { modelFamily, modelFlags } from '../../flags/model.js';
import { readInteger } from '../../flags/values.js';
import type { VelocityMethod, VelocityRequest } from './method.js';
import { velocityMethods } from './methods.js';

const sharedFlags = {
  method: choice(
    velocityMethods.map(({ name }) => name),
    'how to measure the velocity (default: winding)',
  ),
  ...modelFlags,
  sizes: list('<L,L,…>', 'the sizes to extrapolate from (default: as the budget allows)', readInteger(1)),
  form: single(
    '<powers|free|constant>',
    'the size corrections: powers of 1/L such as 3,4, or 3+ to average over further terms, or free for b/L^a ' +
      '(default: by lattice and method)',
    parseSizeForm,
  ),
};

const methodFlags: Flags = Object.fromEntries(velocityMethods.flatMap(({ flags }) => Object.entries(flags)));

export const velocity = defineSimulation({
  name: 'velocity',
  description: 'Measure the velocity of excitations, and extrapolate it to infinite size.',
  examples: velocityMethods.flatMap(({ examples }) => examples),
  flags: { ...sharedFlags, ...(methodFlags as object) },
  defaultSeconds: 60,
  async prepare(options, directory) {
    const method = velocityMethods.find(({ name }) => name === options.method) ?? velocityMethods[0];
    refuseForeignFlags(method, options);
    const request = await requestOf(options, directory);
    const measurement = await method.prepare(request, options);
    const { lattice = 'square', g, boundary, size, form } = options;
    const parameters = {
      method: method.name,
      lattice,
      g,
      boundary: boundary?.join(),
      form: form && formatSizeForm(form),
      ...measurement.parameters,
      ...(size ? { size: size.join('x'), sizes: undefined } : request.sizes && { sizes: request.sizes }),
    };
    return { ...measurement, parameters };
  },
});

function refuseForeignFlags(method: VelocityMethod, options: object): void {
  const foreign = Object.keys(options).find((name) => name in methodFlags && !(name in method.flags));
  if (foreign) throw new InputError(`--${dashed(foreign)} does not apply to --method ${method.name}.`);
}

async function requestOf(
  options: Options<typeof sharedFlags>,
  source: string | UnitCell,
): Promise<VelocityRequest> {
  const { size, form } = options;
  if (size && options.sizes) throw new InputError('Give --size or --sizes, not both.');
  const family = await modelFamily(options, source);
  const modelAt = (length: number) => family(size?.map((side) => (side * length) / size[0]) ?? length);
  const given = size ? [size[0]] : options.sizes;
  const sizes = given && [...new Set(given)].sort((left, right) => left - right);
  for (const length of sizes ?? []) buildLattice(modelAt(length));
  return { modelAt, sizes, form };
}
