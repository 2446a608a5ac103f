import {
  checkThermalizationTime,
  findThermalization,
  narrowed,
  type Plan,
  type PlannedRun,
  type Planner,
} from '@magnon/driver';
import { needsWorms, withBalance } from '@magnon/engine';
import { sharesOf } from '@magnon/fitting';
import type { Model } from '@magnon/lattice';
import { halvedSize } from '../../shared/planning/bulk.js';
import { energyScale } from '../../shared/planning/energy-scales.js';
import { FEWEST_TEMPERATURES, FORMS } from './critical.js';
import { thermoTask, type GridPoint } from './grid.js';

/** The part of the time for the runs at half the size. Their noise enters the fits, so half of it follows the shares. */
const CHECK_SHARE = 0.06;
/** E follows T³ and its first corrections from this βJ on. b is the hardest result, and has this part of the time. */
const FOR_COEFFICIENT = { from: 4, share: 0.5 };

/** A run for each point of the grid and one of half its size, then those of `chooseGround`. The shares add up to 1. */
export async function planScan(
  planner: Planner,
  model: Model,
  grid: readonly GridPoint[],
  [ground, groundCheck]: readonly (GridPoint | undefined)[],
): Promise<Plan<null>> {
  const last = grid[grid.length - 1];
  const points = ground ? [...grid, ground] : grid;
  for (const point of new Set([last, ground ?? last])) {
    planner.checkFit(thermoTask(model, point));
    checkThermalizationTime(planner, thermoTask(model, point));
  }
  const halved = ({ beta, size }: GridPoint) => {
    const half = halvedSize({ ...model, size });
    return half && { beta, size: half };
  };
  // Loops thermalize no more slowly at a higher temperature, and hardly so on a larger lattice. Worms are slowest at a transition.
  const coldest = ground ?? last;
  const common = needsWorms(model)
    ? undefined
    : await findThermalization(planner, thermoTask(model, halved(coldest) ?? coldest));
  const shares = sharesAcross(model, grid, ground);
  const runs: PlannedRun[] = [];
  for (const [index, point] of points.entries()) {
    const [task, smaller] = [thermoTask(model, point), point === ground ? groundCheck : halved(point)];
    const thermalization = common ?? (await findThermalization(narrowed(planner, shares[index]), task));
    runs.push({ task, thermalization, share: (1 - CHECK_SHARE) * shares[index] });
    if (smaller)
      runs.push({
        task: thermoTask(model, smaller),
        thermalization,
        share: (CHECK_SHARE * (shares[index] + 1 / points.length)) / 2,
      });
  }
  return { runs: runs.map((run) => ({ ...run, task: withBalance(run.task, 'on') })), notes: null };
}

/** With no fits, even shares. The variance of χ/T for given work grows as β³, and that of E does not depend on β. */
function sharesAcross(model: Model, grid: readonly GridPoint[], ground?: GridPoint): number[] {
  const { cell, size } = model;
  if (size.length !== 2 || needsWorms(model) || model.disorder || grid.length < FEWEST_TEMPERATURES)
    return grid.map(() => 1 / grid.length);
  const scaled = ({ beta }: GridPoint) => beta * energyScale(cell);
  const forSlope = sharesOf(
    grid.map(scaled).map((beta) => ({ size: beta, cost: beta ** 3 })),
    { powers: [1, 2], open: true },
  );
  const { from, share } = FOR_COEFFICIENT;
  // Next to the ground run the coldest energy says little. The two before it are the least touched by further terms.
  const cold = ground ? [...grid.slice(-3, -1), ground] : grid.filter((point) => scaled(point) >= from);
  if (cold.length === 0) return forSlope;
  const forCoefficient = sharesOf(
    cold.map((point) => ({ size: scaled(point), cost: 1 })),
    { powers: [FORMS.energy.terms.b], open: true },
    1,
  );
  return (ground ? [...grid, ground] : grid).map(
    (point, at) => (1 - share) * (forSlope[at] ?? 0) + share * (forCoefficient[cold.indexOf(point)] ?? 0),
  );
}
