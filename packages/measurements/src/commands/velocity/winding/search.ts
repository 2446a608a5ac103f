import { portable, type Planner } from '@magnon/driver';
import type { ThermalTask } from '@magnon/engine';
import type { Lattice, Model } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { plannedSweep } from '../../../shared/planning/sweep-cost.js';
import { solveCrossing } from './crossing.js';
import { windingPoint, type WindingPoint } from './point.js';

/** What pilots found out about one size. */
export interface Located {
  /** ln β*. */
  readonly root: Estimate;
  /** The variance of ln β* times the operator updates spent on it. */
  readonly cost: number;
  readonly windingSquared: number;
}

/** A pilot only places the production, so a trace of the cold start does no harm. */
const PILOT = { chains: 4, thermalization: 32 };
/** Measurements at one β. */
const SAMPLES = { fewest: 512, most: 2 ** 14 };
/** In ln β: the half-width of a pair of pilots, and the width at which a bracket is handed to them. */
const PAIR_SPREAD = 0.15;
const BRACKET_WIDTH = 0.4;
/** A bracket is sought within 2⁶ of the couplings' own time scale. */
const MOST_DOUBLINGS = 6;
const MOST_PAIRS = 6;
/** A pair must show its slope by this many σ. */
const SLOPE_SIGMAS = 3;

/** The least that the search for one size costs, in sweeps. */
export const SEARCH_SWEEPS = 2 * (SAMPLES.fewest + PILOT.chains * PILOT.thermalization);

export const windingTask = (model: Model, beta: number): ThermalTask => ({
  kind: 'thermal',
  model,
  beta,
  measure: 'winding',
});

/** The only scale known before sampling: L over the coupling per site. */
export const naturalBeta = ({ lengths, sites, totalCoupling }: Lattice): number =>
  (lengths[0] * sites) / totalCoupling;

async function probe(
  planner: Planner,
  model: Model,
  logBetas: number[],
  samples: number,
): Promise<WindingPoint[]> {
  const sweeps = Math.ceil(samples / PILOT.chains);
  const requests = logBetas.map((logBeta) => ({
    task: windingTask(model, portable(Math.exp(logBeta))),
    sweeps,
    ...PILOT,
  }));
  return (await planner.pilot(requests)).map(windingPoint);
}

/** A rough ln β*, by doubling or halving β until the winding difference changes sign, and then bisecting. */
export async function bracketCrossing(planner: Planner, lattice: Lattice): Promise<number | undefined> {
  const start = Math.log(naturalBeta(lattice));
  let [below, above, next] = [-Infinity, Infinity, start];
  while (above - below > BRACKET_WIDTH) {
    if (Math.abs(next - start) > MOST_DOUBLINGS * Math.LN2) return undefined;
    const [{ windingDifference }] = await probe(planner, lattice.model, [next], SAMPLES.fewest);
    // Where neither winding is ever seen, any β is as near to the crossing as a pilot can tell.
    if (windingDifference.mean === 0) return next;
    if (windingDifference.mean < 0) below = next;
    else above = next;
    next = Number.isFinite(above - below)
      ? (above + below) / 2
      : next - Math.sign(windingDifference.mean) * Math.LN2;
  }
  return next;
}

/**
 * Moves a pair of pilots from a guess of ln β* until the crossing lies between them. Each pair takes about `allowance`
 * operator updates, and more if it resolves nothing. Undefined if the windings are too rare for that.
 */
export async function locateCrossing(
  planner: Planner,
  model: Model,
  guess: number,
  allowance: number,
): Promise<Located | undefined> {
  const operatorsAt = (logBeta: number) => plannedSweep(planner, windingTask(model, Math.exp(logBeta)));
  let samples = Math.min(Math.max(allowance / 2 / operatorsAt(guess), SAMPLES.fewest), SAMPLES.most);
  for (let pair = 0, centre = guess; pair < MOST_PAIRS; pair++) {
    const points = await probe(planner, model, [centre - PAIR_SPREAD, centre + PAIR_SPREAD], samples);
    const crossing = solveCrossing(points);
    if (!crossing || crossing.slope.mean < SLOPE_SIGMAS * crossing.slope.error) {
      const side = sideOf(points);
      if (side === 0 && samples >= SAMPLES.most) return undefined;
      if (side === 0) samples = Math.min(4 * samples, SAMPLES.most);
      centre -= 2 * PAIR_SPREAD * side;
      continue;
    }
    const { betaStar, windingSquared } = crossing;
    const root = { mean: Math.log(betaStar.mean), error: betaStar.error / betaStar.mean };
    if (Math.abs(root.mean - centre) <= PAIR_SPREAD) {
      const cost = root.error ** 2 * 2 * samples * operatorsAt(root.mean);
      return { root, cost, windingSquared: windingSquared.mean };
    }
    centre = root.mean;
  }
  return undefined;
}

/** +1 if both points are clearly colder than β*, −1 if both are clearly hotter, and otherwise 0. */
function sideOf(points: readonly WindingPoint[]): number {
  const [first, second] = points.map(({ windingDifference: { mean, error } }) =>
    Math.abs(mean) > SLOPE_SIGMAS * error ? Math.sign(mean) : 0,
  );
  return first === second ? first : 0;
}
