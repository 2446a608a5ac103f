import type { Method } from '@magnon/driver';
import type { SizeForm } from '@magnon/fitting';
import { buildLattice, InputError, type Lattice } from '@magnon/lattice';
import { requireSinglet } from '../correlators/design.js';
import { distinct } from '../sizes/choose.js';
import { analyzeGapVelocity, type GapVelocityResult } from './analyze.js';
import type { PhaseEstimator } from './phase.js';
import {
  gapVelocityNotes,
  planGapVelocity,
  type GapVelocityNotes,
  type GapVelocityPlanning,
} from './plan.js';
import { readSizes } from './sizes.js';

/** What `gapVelocityMethod` measures, and how it takes the limit. */
export interface GapVelocityOptions extends GapVelocityPlanning {
  /** The size corrections of c(L); by default they follow from the estimator. They do not change what is sampled. */
  readonly form?: SizeForm;
}

/** On fewer cells, q = 2π/L is the edge of the zone. */
const SMALLEST_SIZE = 4;

/** The velocity from the gaps near the ordering momentum. Throws an `InputError` for a lattice that has none. */
export function gapVelocityMethod({
  form,
  ...options
}: GapVelocityOptions): Method<GapVelocityResult, GapVelocityNotes> {
  const sizes = options.sizes && distinct(options.sizes, 'sizes');
  for (const size of sizes ?? [SMALLEST_SIZE])
    checkLattice(buildLattice(options.modelAt(size)), options.estimator);
  return {
    plan: (planner) => planGapVelocity(planner, { ...options, sizes }),
    analyze: async (records, notes, tools) =>
      analyzeGapVelocity(await readSizes(records, tools), notes, form),
    notesSchema: gapVelocityNotes,
  };
}

function checkLattice(lattice: Lattice, estimator?: PhaseEstimator): void {
  const { model, dimensions } = lattice;
  requireSinglet(lattice);
  if (model.boundary[0] === 'open')
    throw new InputError(
      'A velocity from gaps needs a periodic x direction: an open one does not conserve momentum.',
    );
  if (model.size[0] < SMALLEST_SIZE)
    throw new InputError(
      `A velocity from gaps needs at least ${SMALLEST_SIZE} cells along x, but L is ${model.size[0]}.`,
    );
  if (estimator === 'chain' && dimensions > 1)
    throw new InputError(`The chain estimator is for one dimension, but this lattice has ${dimensions}.`);
  if (estimator === 'ordered' && dimensions === 1)
    throw new InputError('The ordered estimator needs two dimensions or more: nothing orders in one.');
}
