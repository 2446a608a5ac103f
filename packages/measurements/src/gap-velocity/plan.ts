import { checkThermalizationTime, type Plan, type PlannedRun, type Planner } from '@magnon/driver';
import { sharesOf } from '@magnon/fitting';
import { buildLattice, orderingMomentum, type Model } from '@magnon/lattice';
import * as z from 'zod/mini';
import { designRuns, momentumKey, type DesignedRun, type ProjectorOptions } from '../correlators/design.js';
import { firstSurvey } from '../correlators/survey.js';
import { sizeLadder } from '../sizes/ladder.js';
import { fixedWaves, momentaFor } from './momenta.js';
import { estimatorSchema, findPhase, phaseSchema, type PhaseEstimator } from './phase.js';
import { rotorForm, sizeForm, SMALL_ROTOR_SIZES } from './series.js';

export const gapVelocityNotes = z.object({ estimator: estimatorSchema, phase: phaseSchema });
export type GapVelocityNotes = z.output<typeof gapVelocityNotes>;

export interface GapVelocityPlanning extends Omit<ProjectorOptions, 'step'> {
  /** The lattice with this many cells along x. */
  readonly modelAt: (size: number) => Model;
  /** By default they grow with the budget. */
  readonly sizes?: readonly number[];
  /** By default the one that suits the phase. */
  readonly estimator?: PhaseEstimator;
}

/** By dimension. */
const SMALLEST_SIZES = [12, 8, 4];
/** Sizes with many common wavelengths. */
const COMMENSURATE_SIZES = [8, 12, 16, 18, 24, 32, 36, 48, 64, 72, 96];
const LARGEST_SIZES = { chain: 256, ordered: 64, critical: 96, gapped: 48 };
const FEWEST_SIZES = 5;
/** A default size must be worth its time: the whole budget must afford this many spans of 1/Δ there. */
const SPANS = { chain: 3e7, ordered: 5e6, critical: 5e6, gapped: 1e7, rotor: 1.5e6 };
/** The operator updates that the default sizes assume under a budget of sweeps. */
const NOMINAL_BUDGET = 3e9;
/** These runs are long and their lowest levels strong, so a coarser and shorter grid than usual loses nothing. */
const GRID = { coarsest: 0.75, reach: 6 };
/** The rotor gap's part of the time, where it has runs of its own. */
const ROTOR_PART = 0.3;

/** Finds the phase, chooses the sizes and momenta, and shares the production among them. */
export async function planGapVelocity(
  planner: Planner,
  { modelAt, sizes: chosen, estimator: asked, ...options }: GapVelocityPlanning,
): Promise<Plan<GapVelocityNotes>> {
  const model = modelAt(chosen?.[0] ?? COMMENSURATE_SIZES[0]);
  // The pilots for the phase are too slow to come before a refusal.
  checkThermalizationTime(planner, firstSurvey(modelAt(chosen?.at(-1) ?? COMMENSURATE_SIZES[1])));
  const { phase, cost } = await findPhase(planner, model);
  const estimator = asked ?? phase.suited;
  const dimensions = model.size.length;
  const costAt = (size: number) => cost * (size / phase.sizes[1]) ** (dimensions + 1);
  const { affordable = NOMINAL_BUDGET } = planner;
  const sizes = chosen ?? defaultSizes(estimator, dimensions, costAt, affordable);
  const shares = sizeShares(estimator, sizes, costAt);
  // The rotor gap is about L times lower than the magnon's, so it stops at smaller sizes, and starts at smaller ones.
  const rotorOnly = !chosen && estimator === 'ordered' && dimensions === 2 ? SMALL_ROTOR_SIZES : [];
  const rotorSizes = [
    ...rotorOnly,
    ...sizes.filter(
      (size, index) => chosen || index < FEWEST_SIZES || SPANS.rotor * size * costAt(size) <= affordable,
    ),
  ];
  const rotorCosts = rotorSizes.map((size) => ({ size, cost: size ** (2 * dimensions) }));
  const rotorShares = sharesOf(rotorCosts, rotorForm(dimensions));

  const waves = fixedWaves(estimator, sizes);
  const runs: PlannedRun[] = [];
  for (const size of [...rotorOnly, ...sizes]) {
    const lattice = buildLattice(modelAt(size));
    const rotorShare = ROTOR_PART * rotorShares[rotorSizes.indexOf(size)];
    const ownShare = rotorOnly.includes(size) ? rotorShare : shares[sizes.indexOf(size)];
    const momenta = rotorOnly.includes(size)
      ? [orderingMomentum(lattice)]
      : momentaFor(estimator, lattice, waves, rotorSizes.includes(size));
    const operators = planner.affordable && planner.affordable * ownShare;
    const designed = await designRuns(planner, lattice, momenta, { ...options, ...GRID, operators });
    const isRotor = ({ task: { momenta } }: DesignedRun) =>
      estimator === 'ordered' && momenta.map(momentumKey).join() === momentumKey(orderingMomentum(lattice));
    const others = designed.filter((run) => !isRotor(run)).length;
    for (const run of designed) {
      const share = isRotor(run) ? rotorShare : ((1 - ROTOR_PART) * ownShare) / others;
      runs.push({ task: run.task, thermalization: run.thermalization, share });
    }
  }
  return { runs, notes: { estimator, phase } };
}

function defaultSizes(
  estimator: PhaseEstimator,
  dimensions: number,
  costAt: (size: number) => number,
  affordable: number,
): number[] {
  const isAffordable = (size: number) =>
    size <= LARGEST_SIZES[estimator] && SPANS[estimator] * costAt(size) <= affordable;
  if (estimator === 'critical' || estimator === 'gapped') {
    // Three dimensions make do with sizes up to 16, unless the budget allows more.
    const fewest = dimensions === 3 ? 3 : FEWEST_SIZES;
    return COMMENSURATE_SIZES.filter((size, index) => index < fewest || isAffordable(size));
  }
  const smallest = SMALLEST_SIZES[dimensions - 1];
  let count = 0;
  return sizeLadder(smallest, (size) => count++ < FEWEST_SIZES || isAffordable(size));
}

/** They add up to 1. A limit at fixed q draws on all sizes alike, so its shares go with the square root of the cost. */
function sizeShares(estimator: PhaseEstimator, sizes: readonly number[], costAt: (size: number) => number) {
  const costs = sizes.map((size) => ({ size, cost: costAt(size) }));
  if (estimator === 'chain' || estimator === 'ordered') return sharesOf(costs, sizeForm(estimator));
  const total = costs.reduce((sum, { cost }) => sum + Math.sqrt(cost), 0);
  return costs.map(({ cost }) => Math.sqrt(cost) / total);
}
