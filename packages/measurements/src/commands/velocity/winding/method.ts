import type { Method } from '@magnon/driver';
import type { SizeForm } from '@magnon/fitting';
import { buildLattice, type Model } from '@magnon/lattice';
import { distinct } from '../../../shared/planning/sizes.js';
import { analyzeWinding, type WindingResult } from './analyze.js';
import { checkGeometry, smallestSize } from './geometry.js';
import { planWinding, windingNotes, type WindingNotes } from './plan.js';

/** What `windingMethod` measures, and how it takes the limit. */
export interface WindingOptions {
  /** The lattice with this many cells along x. */
  readonly modelAt: (size: number) => Model;
  /** By default they grow with the budget. */
  readonly sizes?: readonly number[];
  /** The size corrections; by default they follow from the lattice. They do not change what is sampled. */
  readonly form?: SizeForm;
}

/** The velocity c = L/β*, where ⟨W_x²⟩ = ⟨W_τ²⟩ at β*. Throws an `InputError` if the lattice has no such point. */
export function windingMethod({ modelAt, sizes, form }: WindingOptions): Method<WindingResult, WindingNotes> {
  const chosen = sizes && distinct(sizes, 'sizes');
  const smallest = chosen?.[0] ?? smallestSize(modelAt(2).cell);
  for (const size of chosen ?? [smallest]) checkGeometry(buildLattice(modelAt(size)));
  return {
    plan: (planner) => planWinding(planner, modelAt, smallest, chosen),
    analyze: async (records, { unresolved }) => analyzeWinding(records, { form, unresolved }),
    notesSchema: windingNotes,
  };
}
