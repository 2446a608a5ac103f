import type { Method } from '@magnon/driver';
import { checkedSizes } from '../../../shared/planning/sizes.js';
import type { VelocityRequest } from '../method.js';
import { analyzeWinding, type WindingResult } from './analyze.js';
import { checkGeometry, SMALLEST_SIZES } from './geometry.js';
import { planWinding, windingNotes, type WindingNotes } from './plan.js';

/** What `windingMethod` measures, and how it takes the limit. */
export interface WindingOptions extends VelocityRequest {}

/** The velocity c = L/β*, where ⟨W_x²⟩ = ⟨W_τ²⟩ at β*. Throws an `InputError` if the lattice has no such point. */
export function windingMethod({ modelAt, sizes, form }: WindingOptions): Method<WindingResult, WindingNotes> {
  const { chosen, smallest } = checkedSizes({ modelAt, sizes }, SMALLEST_SIZES, checkGeometry);
  return {
    plan: (planner) => planWinding(planner, modelAt, smallest, chosen),
    analyze: async (records, { unresolved }) => analyzeWinding(records, { form, unresolved }),
    notesSchema: windingNotes,
  };
}
