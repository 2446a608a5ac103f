import { narrowed, type Plan, type PlannedRun, type Planner } from '@magnon/driver';
import { sharesOf } from '@magnon/fitting';
import { buildLattice } from '@magnon/lattice';
import { sumOf } from '@magnon/statistics';
import { bracketCrossing } from '../../../shared/planning/cube.js';
import { windingTask } from '../../../shared/planning/pilots.js';
import { groupOf, type Layout } from '../directions/layout.js';
import type { Shapes } from '../directions/shapes.js';
import { checkBudget, defaultSizes } from './budget.js';
import { defaultForm } from './geometry.js';
import { runsAround, SIDE, survey, type Surveyed, type WindingNotes } from './plan.js';

/** Locates β* along each direction, and samples it on every shape. Undefined if some direction has none. */
export async function planDirections(
  planner: Planner,
  shapes: Shapes,
  smallest: number,
  chosen?: readonly number[],
): Promise<Plan<WindingNotes> | undefined> {
  const { directions, areCubes } = shapes;
  const { components } = directions;
  const each = narrowed(planner, 1 / components.length);
  const least = chosen ?? [shapes.sizeFor(smallest)];
  checkBudget(
    each,
    least.map((size) => shapes.leading(size, 0)),
  );
  const firsts = components.map((_, at) => buildLattice(shapes.leading(least[0], at)));
  const betasPerCell: number[] = [];
  for (const first of firsts) {
    const start = await bracketCrossing(planner, first);
    if (start === undefined) return undefined;
    betasPerCell.push(Math.exp(start) / first.model.size[0]);
  }
  const form = defaultForm(firsts[0], components[0].isPrincipal);
  // The ladder of sizes counts the shortest side.
  const taskAt = (shortest: number) =>
    windingTask(shapes.leading(shapes.sizeFor(shortest), 0), betasPerCell[0] * shapes.sizeFor(shortest));
  const wanted = chosen ?? defaultSizes(each, firsts[0], taskAt, smallest, form).map(shapes.sizeFor);

  let [sizes, unresolved] = [wanted, [] as readonly number[]];
  const surveys: Surveyed[][] = [];
  for (const [at, betaPerCell] of betasPerCell.entries()) {
    const models = sizes.map((size) => shapes.leading(size, at));
    const { surveyed, failed } = await survey(each, models, betaPerCell, !chosen);
    if (surveyed.length === 0) return undefined;
    if (failed) unresolved = chosen ? wanted.slice(surveyed.length) : [wanted[surveyed.length]];
    sizes = sizes.slice(0, surveyed.length);
    surveys.push(surveyed);
  }

  const costs = sizes.map((size, at) => ({ size, cost: sumOf(surveys, (own) => own[at].cost) }));
  const shares = sharesOf(costs, form);
  const runs: PlannedRun[] = [];
  const groups: Layout['groups'] = [];
  for (const [at, size] of sizes.entries()) {
    let thermalization: number | undefined;
    for (const shape of shapes.at(size)) {
      const roots = shape.components.map((component, axis) => {
        const { root, size: cells } = surveys[component][at];
        return { ...root, mean: root.mean + Math.log(shape.model.size[axis] / cells) };
      });
      // Two crossings share their runs, unless they lie too far apart for one parabola.
      const areApart = roots.some(({ mean }) => Math.abs(mean - roots[0].mean) > 2 * SIDE.spread);
      const { measured, ...group } = groupOf(size, shape, 0);
      for (const part of areApart ? measured.map((one) => [one]) : [measured]) {
        const share = (shares[at] * shape.share * part.length) / measured.length;
        const own = await runsAround(
          planner,
          shape.model,
          part.map(({ axis }) => roots[axis]),
          share,
          thermalization,
        );
        [{ thermalization }] = own;
        runs.push(...own);
        groups.push({ ...group, measured: part, runs: own.length });
      }
    }
  }
  return { runs, notes: { unresolved, layout: { directions, areCubes, groups } } };
}
