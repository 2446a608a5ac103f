import { defineSimulation, latticeParameters, parameter, types } from '@magnon/definition';
import type { Method } from '@magnon/driver';
import { buildLattice, InputError } from '@magnon/lattice';
import { distinct } from '../../shared/planning/sizes.js';
import { analyzeCritical, criticalSchema, type CriticalResult } from './analyze.js';
import { describeCritical } from './describe.js';
import { criticalNotes, planCritical, type CriticalNotes } from './plan.js';
import { pointOf } from './point.js';
import { expectationOf, naturalBetaRatio, readBracket } from './requirements.js';
import type { Scan } from './scan.js';
import { varied, varyIn } from './varied.js';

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
    'magnon critical --lattice examples/lattices/coupled-ladders.toml --vary Jinter --between 0.1,1',
  ],
  parameters: {
    ...latticeParameters,
    vary: parameter(
      varied,
      'g or another named coupling for a quantum critical point, beta for a thermal one',
      {
        default: 'g',
      },
    ),
    between: parameter(
      types.list(types.real, '<A,B>'),
      'the bracket in that coupling or in β; it may be wide',
      {
        required: true,
      },
    ),
    sizes: parameter(
      types.list(types.integer(2), '<L,L,…>'),
      'cells per direction; best with the double of each',
      {
        automatic: '4, 6, 8, 12, …, as far as the budget allows',
      },
    ),
    betaRatio: parameter(types.positive, 'β/L^z, if a coupling is varied', {
      automatic: 'from the couplings',
    }),
    z: parameter(types.positive, 'the dynamic exponent, if a coupling is varied', { automatic: '1' }),
  },
  defaultSeconds: 120,
  prepare({ vary: asked, between: ends, sizes: given, betaRatio: ratio, z: dynamic, ...choice }, context) {
    const between = readBracket(asked, ends);
    const sizes = given && distinct(given, 'sizes');
    if (sizes?.length === 1) throw new InputError('A crossing needs at least two sizes.', { key: 'sizes' });
    if (asked === 'beta' && (ratio ?? dynamic) !== undefined)
      throw new InputError(
        '--beta-ratio and --z set β from the size, so they go only with --vary g or another coupling.',
        {
          key: 'vary',
        },
      );
    const { vary, family } = varyIn(choice, asked, between[0], context);
    if (family.graph)
      throw new InputError('A graph has only one size, and a critical point shows only in several.', {
        key: 'lattice',
      });
    const modelAt = (size: number, value: number) =>
      family.modelAt(size, vary === 'beta' ? undefined : { [vary]: value });
    const middle = Math.sign(between[0]) * Math.sqrt(between[0] * between[1]);
    for (const size of sizes ?? []) buildLattice(modelAt(size, middle));
    const model = modelAt(sizes?.at(-1) ?? TRIAL_SIZE, middle);
    const [z, betaRatio] = [dynamic ?? 1, ratio ?? naturalBetaRatio(model)];
    const expectation = expectationOf(vary, z, buildLattice(model));
    return {
      method: criticalMethod({ vary, between, modelAt, betaRatio, z, expectation }, sizes),
      parameters: {
        ...(vary !== 'beta' && { vary, betaRatio, z }),
        // The result holds the cell of a file, and marks the bonds that follow g only if it names a g.
        ...(vary === 'g' && family.cell && { g: between[0] }),
      },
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
