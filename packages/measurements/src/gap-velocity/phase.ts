import type { Planner } from '@magnon/driver';
import { buildLattice, orderingMomentum, type Model } from '@magnon/lattice';
import * as z from 'zod/mini';
import { surveyRates } from '../correlators/survey.js';

/** The ways in which gaps give the velocity. */
export const phaseEstimators = ['chain', 'ordered', 'critical', 'gapped'] as const;
/** How gaps give the velocity. Each is named after the phase in which it holds. */
export type PhaseEstimator = (typeof phaseEstimators)[number];

/** Whether an estimator takes L → ∞ at fixed q, and then q → 0. */
export const takesTwoLimits = (estimator: PhaseEstimator) =>
  estimator === 'critical' || estimator === 'gapped';

export const estimatorSchema = z.enum(phaseEstimators, `is none of ${phaseEstimators.join(', ')}`);

export const phaseSchema = z.object({
  sizes: z.readonly(z.tuple([z.number(), z.number()], 'is not a pair of sizes')),
  /** z in Δ(afm) ∝ L^−z, to about 0.1: 0 if gapped, 1 if critical, and the dimension if ordered. */
  exponent: z.number(),
  /** The estimator that suits it. */
  suited: estimatorSchema,
});
/** What pilots at two sizes show of the phase. */
export type Phase = Readonly<z.output<typeof phaseSchema>>;

/** By dimension. */
const SIZES = [
  [16, 32],
  [8, 16],
  [4, 8],
] as const;
const EXPONENTS = { gapped: 0.6, ordered: 1.4, doubtful: 0.25 };
/** The exponent comes from a ratio of two rates, which therefore need longer pilots than a grid does. */
const SWEEPS = 256;

/** Tries a model's cell at two sizes. Also gives the operators in the time 1/Δ(afm + 1) at the larger one. */
export async function findPhase(planner: Planner, model: Model): Promise<{ phase: Phase; cost: number }> {
  const dimensions = model.size.length;
  const sizes = SIZES[dimensions - 1];
  const surveys = [];
  for (const size of sizes) {
    const lattice = buildLattice({ ...model, size: model.size.map(() => size) });
    const momenta = [orderingMomentum(lattice), orderingMomentum(lattice, 1)];
    surveys.push(await surveyRates(planner, lattice, momenta, SWEEPS));
  }
  const [small, large] = surveys;
  const exponent = Number(Math.log2(small.rates[0] / large.rates[0]).toFixed(2));
  const gapless = dimensions === 1 ? 'chain' : exponent > EXPONENTS.ordered ? 'ordered' : 'critical';
  return {
    phase: { sizes, exponent, suited: exponent < EXPONENTS.gapped ? 'gapped' : gapless },
    cost: large.shiftedEnergy / large.rates[1],
  };
}

/** Warns if the estimator does not suit the phase, or if the phase is not clear. */
export function phaseWarnings({ sizes, exponent, suited }: Phase, estimator: PhaseEstimator): string[] {
  const seen = `From L = ${sizes[0]} to ${sizes[1]} the lowest gap falls as L^${(-exponent).toFixed(1)}`;
  // The limit at fixed q holds in any gapless phase.
  if (estimator === 'critical' && suited === 'ordered') return [];
  if (estimator !== suited)
    return [
      `${seen}, which calls for the ${suited} estimator. The ${estimator} one may give a wrong velocity.`,
    ];
  const expected = { gapped: 0, chain: 1, critical: 1, ordered: Math.max(2 - EXPONENTS.doubtful, exponent) };
  if (Math.abs(exponent - expected[suited]) <= EXPONENTS.doubtful) return [];
  return [`${seen}, which lies between two phases. Check the ${estimator} estimator against larger sizes.`];
}
