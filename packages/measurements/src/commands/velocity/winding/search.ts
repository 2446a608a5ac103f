import type { Planner } from '@magnon/driver';
import type { Model } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { SIGMAS } from '../../../shared/estimators/estimates.js';
import { probeBetas, SAMPLES } from '../../../shared/planning/cube.js';
import { PILOT_START, windingTask } from '../../../shared/planning/pilots.js';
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

/** The half-width of a pair of pilots, in ln β. */
const PAIR_SPREAD = 0.15;
const MOST_PAIRS = 6;

/** The most operator updates that pilots spend on one size by choice. */
export const PILOT_OPERATORS = { timed: 5e8, counted: 1e7 };

/** The least that the search for one size costs, in sweeps. */
export const SEARCH_SWEEPS = 2 * (SAMPLES.fewest + SAMPLES.chains * PILOT_START);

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
    const pilots = await probeBetas(planner, model, [centre - PAIR_SPREAD, centre + PAIR_SPREAD], samples);
    const points = pilots.map((pilot) => windingPoint(pilot));
    const crossing = solveCrossing(points);
    if (!crossing || crossing.slope.mean < SIGMAS * crossing.slope.error) {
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
    Math.abs(mean) > SIGMAS * error ? Math.sign(mean) : 0,
  );
  return first === second ? first : 0;
}
