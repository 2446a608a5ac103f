import { defineSimulation, familyOf, latticeParameters, parameter, types } from '@magnon/definition';
import type { Method } from '@magnon/driver';
import { buildLattice, InputError } from '@magnon/lattice';
import { distinct } from '../sizes/choose.js';
import { analyzeCritical, type CriticalResult } from './analyze.js';
import { describeCritical } from './describe.js';
import { criticalNotes, planCritical, type CriticalNotes } from './plan.js';
import { pointOf } from './point.js';
import { expectationOf, naturalBetaRatio, readBracket } from './requirements.js';
import type { Scan } from './scan.js';
import { criticalSchema } from './schema.js';

/** A lattice of this size has the dimension and the symmetry of any other. */
const TRIAL_SIZE = 4;

/** A critical point and its exponent ν, from the crossings of the Binder ratio and of the scaled stiffness. */
export const critical = defineSimulation({
  name: 'critical',
  summary: 'Find a critical coupling or temperature, and the exponent ν, from crossings of pairs of sizes.',
  examples: [
    'magnon critical --lattice bilayer --vary g --between 1.5,4 --time 15m',
    'magnon critical --lattice cubic --vary beta --between 0.5,2 --time 15m',
    'magnon critical --lattice dimer --between 1,3 --sizes 4,6,8,12,16 --sweeps 20000',
  ],
  parameters: {
    ...latticeParameters,
    vary: parameter(types.choice(['g', 'beta']), 'g for a quantum critical point, beta for a thermal one', {
      default: 'g',
    }),
    between: parameter(types.list(types.real, '<A,B>'), 'the bracket in g or β; it may be wide', {
      required: true,
    }),
    sizes: parameter(
      types.list(types.integer(2), '<L,L,…>'),
      'cells per direction; best with the double of each',
      {
        automatic: '4, 6, 8, 12, …, as far as the budget allows',
      },
    ),
    betaRatio: parameter(types.positive, 'β/L^z, if g is varied', { automatic: 'from the couplings' }),
    z: parameter(types.positive, 'the dynamic exponent, if g is varied', { automatic: '1' }),
  },
  defaultSeconds: 120,
  prepare({ vary, between: ends, sizes: given, betaRatio: ratio, z: dynamic, ...choice }, context) {
    const between = readBracket(vary, ends);
    const sizes = given && distinct(given, 'sizes');
    if (sizes?.length === 1) throw new InputError('A crossing needs at least two sizes.', { key: 'sizes' });
    if (vary === 'beta' && (ratio ?? dynamic) !== undefined)
      throw new InputError('--beta-ratio and --z set β from the size, so they go only with --vary g.', {
        key: 'vary',
      });
    if (vary === 'g' && (choice.g ?? between[0]) !== between[0])
      throw new InputError('--vary g takes its values from --between, so leave out --g.', { key: 'g' });

    const g = vary === 'g' ? between[0] : choice.g;
    const family = familyOf({ ...choice, g }, context);
    if (family.graph)
      throw new InputError('A graph has only one size, and a critical point shows only in several.', {
        key: 'lattice',
      });
    const modelAt = (size: number, value: number) => family.modelAt(size, vary === 'g' ? value : g);
    const middle = Math.sign(between[0]) * Math.sqrt(between[0] * between[1]);
    for (const size of sizes ?? []) buildLattice(modelAt(size, middle));
    const model = modelAt(sizes?.at(-1) ?? TRIAL_SIZE, middle);
    const [z, betaRatio] = [dynamic ?? 1, ratio ?? naturalBetaRatio(model)];
    const expectation = expectationOf(vary, z, buildLattice(model));
    return {
      method: criticalMethod({ vary, between, modelAt, betaRatio, z, expectation }, sizes),
      // The result holds the cell of a file, and marks the bonds that follow g only if it names a g.
      parameters: vary === 'g' ? { betaRatio, z, ...(family.cell && { g }) } : {},
    };
  },
  result: criticalSchema,
  describe: describeCritical,
});

const criticalMethod = (scan: Scan, sizes?: readonly number[]): Method<CriticalResult, CriticalNotes> => ({
  plan: (planner) => planCritical(planner, scan, sizes),
  async analyze(records, { values, leftAt }) {
    const points = records.map((record, at) => pointOf(scan, record, values[at]));
    return analyzeCritical(scan, points, leftAt);
  },
  notesSchema: criticalNotes,
});
