import {
  checkThermalizationTime,
  findThermalization,
  type Plan,
  type PlannedRun,
  type Planner,
} from '@magnon/driver';
import { sharesOf } from '@magnon/fitting';
import type { Model } from '@magnon/lattice';
import { energyScale } from '../../shared/planning/energy-scales.js';
import { FEWEST_TEMPERATURES } from './critical.js';
import { thermoTask, type GridPoint } from './grid.js';

/** The part of the time for the runs at half the size. */
const CHECK_SHARE = 0.06;
const SMALLEST_CHECK = 2;
/** b is fixed by the warmest energies that still follow T³. They lie in this range of βJ, and get an extra part. */
const ENERGY_RANGE = { from: 3.5, to: 5, share: 0.25 };

/** A run for each point of the grid, and one of half its size, with shares that add up to 1. */
export async function planScan(
  planner: Planner,
  model: Model,
  grid: readonly GridPoint[],
): Promise<Plan<null>> {
  const coldest = grid[grid.length - 1];
  planner.checkFit(thermoTask(model, coldest));
  checkThermalizationTime(planner, thermoTask(model, coldest));
  // Loops thermalize no more slowly at a higher temperature, and hardly so on a larger lattice.
  const thermalization = await findThermalization(
    planner,
    thermoTask(model, halved(model, coldest) ?? coldest),
  );
  const shares = sharesAcross(model, grid);
  const runs = grid.flatMap((point, index): PlannedRun[] => {
    const smaller = halved(model, point);
    const main = { task: thermoTask(model, point), thermalization, share: (1 - CHECK_SHARE) * shares[index] };
    if (!smaller) return [main];
    return [main, { task: thermoTask(model, smaller), thermalization, share: CHECK_SHARE / grid.length }];
  });
  return { runs, notes: null };
}

/** There is no check on a lattice so small that a long bond would come back to its own site. */
function halved({ cell }: Model, { beta, size }: GridPoint): GridPoint | undefined {
  const half = size.map((cells) => 2 * Math.floor(cells / 4));
  const wraps = cell.bonds.some(
    ({ from, to, offset }) => from === to && offset.every((step, axis) => step % half[axis] === 0),
  );
  return !wraps && half.every((cells) => cells >= SMALLEST_CHECK) ? { beta, size: half } : undefined;
}

/** With no fits, even shares. The variance of χ/T for given work grows as β³, and that of E does not depend on β. */
function sharesAcross({ cell, size }: Model, grid: readonly GridPoint[]): number[] {
  if (size.length !== 2 || grid.length < FEWEST_TEMPERATURES) return grid.map(() => 1 / grid.length);
  const betas = grid.map(({ beta }) => beta * energyScale(cell));
  const forSlope = sharesOf(
    betas.map((beta) => ({ size: beta, cost: beta ** 3 })),
    { powers: [1, 2], open: true },
  );
  const { from, to, share } = ENERGY_RANGE;
  const favoured = betas.filter((beta) => beta >= from && beta <= to);
  if (favoured.length === 0) return forSlope;
  return betas.map(
    (beta, at) => (1 - share) * forSlope[at] + (favoured.includes(beta) ? share / favoured.length : 0),
  );
}
