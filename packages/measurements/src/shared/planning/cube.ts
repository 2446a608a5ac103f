// The search for β*, at which ⟨W_x²⟩ = ⟨W_τ²⟩ and space-time is a cube.
import { portable, type Planner } from '@magnon/driver';
import type { Lattice, Model } from '@magnon/lattice';
import { findChange, meanOf, runPilots, windingTask } from './pilots.js';

/** The chains at one β, and their measurements in all. */
export const SAMPLES = { chains: 4, fewest: 512, most: 2 ** 14 };
/** In ln β. */
const BRACKET_WIDTH = 0.4;

/** The only scale known before sampling: L over the coupling per site. */
export const naturalBeta = ({ lengths, sites, totalCoupling }: Lattice): number =>
  (lengths[0] * sites) / totalCoupling;

export function probeBetas(planner: Planner, model: Model, logBetas: number[], samples: number) {
  const tasks = logBetas.map((logBeta) => windingTask(model, portable(Math.exp(logBeta))));
  return runPilots(planner, tasks, Math.ceil(samples / SAMPLES.chains), SAMPLES.chains);
}

/** A rough ln β*. Where neither winding is ever seen, any β is as near to it as a pilot can tell. */
export async function bracketCrossing(planner: Planner, lattice: Lattice): Promise<number | undefined> {
  const signAt = async (logBeta: number) =>
    meanOf((await probeBetas(planner, lattice.model, [logBeta], SAMPLES.fewest))[0], 'windingDifference');
  const found = await findChange(signAt, Math.log(naturalBeta(lattice)), BRACKET_WIDTH);
  return Number.isFinite(found) ? found : undefined;
}
