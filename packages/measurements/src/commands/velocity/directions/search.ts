// The search for the proportions at which a lattice is a cube in space and time.
import type { Planner } from '@magnon/driver';
import { buildLattice, directionsOf, halvesOf, type UnitCell } from '@magnon/lattice';
import { dot, sumOf } from '@magnon/statistics';
import { bracketCrossing } from '../../../shared/planning/cube.js';
import type { VelocityRequest } from '../method.js';
import { checkBudget } from '../winding/budget.js';
import { SMALLEST_SIZES } from '../winding/geometry.js';
import { locateCrossing, PILOT_OPERATORS } from '../winding/search.js';
import { shapesOf, type Shapes } from './shapes.js';

/** The proportions are settled once pilots change their logarithms by less than this. */
const SETTLED = 0.1;
const MOST_ROUNDS = 4;
/** The part of a time budget that the pilots of one round spend by choice. */
const ROUND_PART = 0.003;

/**
 * The shapes for the velocities along all directions. Undefined if only that along x is to be measured: if no other is asked for, if symmetry
 * makes all alike, if a side is open, or if windings along some direction are too rare to see.
 */
export async function findShapes(
  planner: Planner,
  { modelAt, shapes: wanted }: VelocityRequest,
  smallest: number,
): Promise<Shapes | undefined> {
  const model = modelAt(smallest);
  if (!wanted || model.boundary.includes('open')) return undefined;
  const directions = directionsOf(model);
  let speeds = directions.components.map(({ row }) => roughSpeed(model.cell, row));
  if (speeds.length === 1 || speeds.includes(0)) return undefined;
  if (wanted === 'given' || model.size.some((side) => side !== smallest))
    return shapesOf(model, directions, speeds, true);

  const allowance = Math.min(
    (ROUND_PART * (planner.affordable ?? Infinity)) / speeds.length,
    PILOT_OPERATORS.counted,
  );
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const shapes = shapesOf(model, directions, speeds, false);
    const size = shapes.sizeFor(SMALLEST_SIZES[model.size.length - 1]);
    const models = speeds.map((_, component) => shapes.leading(size, component));
    checkBudget(planner, models);
    const found: number[] = [];
    for (const [at, own] of models.entries()) {
      const guess =
        round === 0 ? await bracketCrossing(planner, buildLattice(own)) : Math.log(own.size[0] / speeds[at]);
      const located = guess !== undefined && (await locateCrossing(planner, own, guess, allowance));
      if (!located) return undefined;
      found.push(own.size[0] / Math.exp(located.root.mean));
    }
    const changes = found.map((speed, at) => Math.log(speed / speeds[at]));
    speeds = found;
    if (Math.max(...changes) - Math.min(...changes) < SETTLED) break;
  }
  return shapesOf(model, directions, speeds, false);
}

/** Up to a common factor, the speed of classical spins whose cells turn as wholes. */
const roughSpeed = (cell: UnitCell, row: readonly number[]): number =>
  Math.sqrt(
    sumOf(
      cell.bonds,
      ({ from, to, offset, coupling }) =>
        Math.abs(coupling) * halvesOf(cell, from) * halvesOf(cell, to) * dot(row, offset) ** 2,
    ),
  );
