import type { RawInput } from '@magnon/definition';
import {
  analyzeParts,
  partsSchema,
  planParts,
  type Method,
  type PartNotes,
  type Refusal,
} from '@magnon/driver';
import { combinedError } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import { zScore } from '@magnon/statistics';
import { some, writtenAs, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { SIGMAS } from '../../shared/estimators/estimates.js';
import { nameOf } from './directions/names.js';
import type { DirectedVelocity, VelocityMethod, VelocityRequest, VelocityResult } from './method.js';

type Measured = {
  readonly method: string;
  readonly directions?: readonly DirectedVelocity[];
} & VelocityResult;

/** `velocity`, `velocities` and `sizes` are those of the method `best`. */
export interface AllResult extends VelocityResult, Fields<typeof comparison> {}
export const comparison = z.object({
  /** The most precise of the methods that could extrapolate, or else of all. One that gives all directions comes first. */
  best: z.string(),
  methods: some(
    writtenAs<Measured | ({ readonly method: string } & Refusal)>()(
      z.looseObject({ method: z.string(), refused: z.optional(z.string()) }),
    ),
  ),
});

interface Prepared {
  readonly name: string;
  readonly method: Method<VelocityResult>;
}

/** The gap method may take its limit at fixed momentum, in place of a fit of c(L). */
export const isLimit = (result: {
  readonly extrapolation?: unknown;
  readonly fixedMomentum?: unknown;
}): boolean => Boolean(result.extrapolation) || Boolean(result.fixedMomentum);

/** The given methods side by side, on equal parts of the budget. One that does not hold says why, and the rest go on. */
export function allOf(methods: readonly VelocityMethod[], request: VelocityRequest, values: RawInput) {
  if (request.form)
    throw new InputError('--form does not apply to --method all: each method has its own.', { key: 'form' });
  const refused: VelocityMethod[] = [];
  const prepared = methods.map((each): Prepared => {
    try {
      return { name: each.name, method: each.prepare(request, values) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused.push(each);
      // The refusal is put off until the planning, where it stops that method alone.
      const refuse = () => Promise.reject(error);
      return { name: each.name, method: { plan: refuse, analyze: refuse } };
    }
  });
  return { method: sideBySide(prepared), refused };
}

function sideBySide(prepared: readonly Prepared[]): Method<AllResult, PartNotes[]> {
  const parts = prepared.map(({ method }) => ({ method, share: 1 }));
  const refuseAll = (outcomes: readonly object[]) => {
    const reasons = outcomes.flatMap((outcome) => ('refused' in outcome ? [outcome.refused] : []));
    if (reasons.length === parts.length)
      throw new InputError(`No method applies. ${[...new Set(reasons)].join(' ')}`);
  };
  return {
    notesSchema: partsSchema(parts),
    async plan(planner) {
      const plan = await planParts(planner, parts);
      refuseAll(plan.notes);
      return plan;
    },
    async analyze(records, notes, tools) {
      const outcomes = await analyzeParts(parts, records, notes, tools);
      refuseAll(outcomes);
      return compare(outcomes.map((outcome, at) => ({ ...outcome, method: prepared[at].name })));
    },
  };
}

/** How far two results differ along each direction that both measured. */
function distancesOf(left: Measured, right: Measured): { along: string; sigmas: number }[] {
  const [own, others] = [left.directions, right.directions];
  if (!own || !others) return [{ along: '', sigmas: zScore(left.velocity, right.velocity) }];
  return own.map(({ direction, velocity }, at) => ({
    along: ` along ${nameOf(direction)}`,
    sigmas: zScore(velocity, others[at].velocity),
  }));
}

/** At least one of the methods must have a result. */
export function compare(methods: AllResult['methods']): AllResult {
  const measured = methods.filter((entry): entry is Measured => !('refused' in entry));
  const limits = measured.filter(isLimit);

  const candidates = limits.length > 0 ? limits : measured;
  const directed = candidates.filter(({ directions }) => directions);
  const best = (directed.length > 0 ? directed : candidates).reduce((left, right) =>
    combinedError(right.velocity) < combinedError(left.velocity) ? right : left,
  );
  const disagreements = limits.flatMap((right, at) =>
    limits.slice(0, at).flatMap((left) =>
      distancesOf(left, right)
        .filter(({ sigmas }) => Math.abs(sigmas) > SIGMAS)
        .map(
          ({ along, sigmas }) =>
            `The ${left.method} and ${right.method} methods differ by ${Math.abs(sigmas).toFixed(1)}σ${along}: try larger sizes.`,
        ),
    ),
  );
  const own = methods.flatMap((entry) =>
    ('refused' in entry ? [entry.refused] : entry.warnings).map((warning) => `${entry.method}: ${warning}`),
  );
  const { velocity, sizes, extrapolation } = best;
  // The gap method gives no other direction, but another method's symmetry says whether all have its velocity.
  const alike = measured.find(({ meanVelocity, directions }) => meanVelocity && !directions)?.velocities;
  const { velocities, meanVelocity } = alike
    ? { velocities: alike.map(({ direction }) => ({ direction, velocity })), meanVelocity: velocity }
    : best;
  return {
    velocity,
    ...(velocities && { velocities }),
    ...(meanVelocity && { meanVelocity }),
    sizes,
    ...(extrapolation && { extrapolation }),
    best: best.method,
    methods,
    warnings: [...disagreements, ...own],
  };
}
