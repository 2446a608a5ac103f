import { portable, type Planner } from '@magnon/driver';
import { needsWorms, sweepWork, type ThermalTask } from '@magnon/engine';
import { buildLattice, type Model } from '@magnon/lattice';
import { ampleCells, halvedSize, shapesOf, shrunk } from '../../shared/planning/bulk.js';
import { energyScale } from '../../shared/planning/energy-scales.js';
import { meanOf, runPilots, windingTask } from '../../shared/planning/pilots.js';
import { affordableSizes, plannedWork } from '../../shared/planning/sizes.js';
import { disorderSweeps } from '../../shared/planning/sweep-cost.js';
import { hasCriticalForms } from './analyze.js';
import { SMALLER } from './ground.js';

/** A temperature and the lattice for it. */
export interface GridPoint {
  readonly beta: number;
  readonly size: readonly number[];
}

export interface Grid {
  /** In rising order of β. */
  readonly grid: readonly GridPoint[];
  /** The `thermalLength`, if it was measured. */
  readonly perBeta?: number;
}

/** The default βJ. The last is the paper's. */
const BETAS = [2, 2.5, 3, 3.5, 4, 5, 6, 8, 12, 16, 24, 32];
const FEWEST_BETAS = 6;
/**
 * Beyond this βJ, close temperatures tell the fits the same. They then get the coldest as their anchor, and of the others
 * only those that are hotter by this ratio. The time that this saves lets the anchor cost so many times as much.
 */
const ANCHOR = { beyond: 6, time: 2, ratio: 2.5 };
/** The size at which ⟨W²⟩ has fallen to `windings` measures the thermal length. Pilots find it at the first β. */
const THERMAL_LENGTH = { windings: 0.1, sizes: [4, 6, 8, 12, 16, 24], sweeps: 256 };
/** L in thermal lengths. On the critical bilayer that is 12β to 16β, which leaves 0.1% to 0.01% in χ. */
const LENGTHS = { least: 2.3, most: 3 };
/** The sweeps of all lattices together that the whole budget must afford. */
const FEWEST_SWEEPS = 2000;
/** Worms have so many times as many chains to thermalize. */
const FOR_WORMS = 4;

export const thermoTask = (model: Model, { beta, size }: GridPoint): ThermalTask =>
  windingTask({ ...model, size }, beta);

/**
 * The work that makes a string worth sampling. Of a larger budget, two thirds (in logarithms) thus go into lower
 * temperatures, which lessen the systematic errors, and a third into more sweeps.
 */
const costOf = (task: ThermalTask): number => 37 * sweepWork(task) ** 1.5;

/** Beyond this work per sweep, a lattice is made too small for its temperature, and the checks say so. */
const usableSweep = (planner: Planner): number => plannedWork(planner) / FEWEST_SWEEPS;

/** The default β in rising order, as far as the budget affords them at the given sizes. */
function affordableBetas(planner: Planner, model: Model, sizeAt: (beta: number) => readonly number[]) {
  const scale = energyScale(model.cell);
  const anchored = hasCriticalForms(buildLattice(model));
  const mayAnchor = (beta: number) => anchored && beta > ANCHOR.beyond;
  const cost = (beta: number) =>
    costOf(thermoTask(model, { beta: beta / scale, size: sizeAt(beta / scale) })) /
    (mayAnchor(beta) ? ANCHOR.time : 1);
  const betas = affordableSizes(planner, BETAS, { cost, fewest: FEWEST_BETAS });
  const coldest = betas[betas.length - 1];
  return betas
    .filter((beta) => !mayAnchor(beta) || beta === coldest || ANCHOR.ratio * beta <= coldest)
    .map((beta) => beta / scale);
}

/** The model's own lattice at every temperature. */
export function fixedGrid(planner: Planner, model: Model, betas?: readonly number[]): Grid {
  const { size } = model;
  return { grid: (betas ?? affordableBetas(planner, model, () => size)).map((beta) => ({ beta, size })) };
}

/**
 * The lattice for each temperature: a few thermal lengths across, and about as long in every direction. An error
 * bar costs hardly more on a larger lattice, so it takes as many as the budget allows.
 */
export async function chooseGrid(planner: Planner, model: Model, betas?: readonly number[]): Promise<Grid> {
  const shapeAt = shapesOf(model);
  // Windings know nothing of order along z, so a model that needs worms has no measured length.
  const perBeta = needsWorms(model) ? undefined : await thermalLength(planner, model, shapeAt);
  const cellsAt = (beta: number, lengths: number) =>
    perBeta === undefined ? (ampleCells(model, beta) * lengths) / LENGTHS.most : lengths * perBeta * beta;
  const chosen = betas ?? affordableBetas(planner, model, (beta) => shapeAt(cellsAt(beta, LENGTHS.least)));
  const gridWithin = (limit: number) =>
    chosen.map((beta) => {
      const isTooLarge = (cells: number) => {
        const task = thermoTask(model, { beta, size: shapeAt(cells) });
        const isSpare = cells > cellsAt(beta, LENGTHS.least);
        return sweepWork(task) > limit || (isSpare && costOf(task) > plannedWork(planner));
      };
      return { beta, size: shapeAt(shrunk(cellsAt(beta, LENGTHS.most), isTooLarge)) };
    });
  const usable = Math.min(
    usableSweep(planner) / (needsWorms(model) ? FOR_WORMS : 1),
    plannedWork(planner) / disorderSweeps(model),
  );
  const grid = gridWithin(usable);
  const total = grid.reduce((sum, point) => sum + sweepWork(thermoTask(model, point)), 0);
  return { grid: total <= usable ? grid : gridWithin(usable / grid.length), perBeta };
}

/** In cells along x, per unit of β. In an ordered phase the windings never fall, and the largest pilot sets it. */
async function thermalLength(
  planner: Planner,
  model: Model,
  shapeAt: ReturnType<typeof shapesOf>,
): Promise<number> {
  const { windings, sizes, sweeps } = THERMAL_LENGTH;
  const beta = BETAS[0] / energyScale(model.cell);
  const periodic: Model = { ...model, boundary: model.boundary.map(() => 'periodic') };
  let previous: { cells: number; seen: number } | undefined;
  for (const cells of sizes) {
    const task = thermoTask(periodic, { beta, size: shapeAt(cells, 2) });
    if (previous && sweepWork(task) > usableSweep(planner)) break;
    const seen = meanOf((await runPilots(planner, [task], sweeps))[0], 'windingX2');
    if (seen < windings && previous) {
      const part =
        Math.log(previous.seen / windings) / Math.log(previous.seen / Math.max(seen, windings / 10));
      return (previous.cells + part * (cells - previous.cells)) / beta;
    }
    previous = { cells, seen };
    if (seen < windings) break;
  }
  return (previous?.cells ?? sizes[0]) / beta;
}

/** In thermal lengths, a tenth above L = cβ at an O(3) critical point: a cube that is too narrow errs more than a wide one. */
const CUBE = 0.4;
/** A ground run pays if its β is this many times that of the coldest temperature. */
const LEAST_COOLING = 2;

/**
 * A cube with about as many operators as the coldest point, and the smaller cube that checks it. In a cube the thermal energy
 * and the finite-size energy cancel. `perBeta` is the thermal length, in cells along x for each unit of β.
 */
export function chooseGround(model: Model, coldest: GridPoint, perBeta: number): GridPoint[] {
  const cells = Math.cbrt(coldest.size[0] ** 2 * coldest.beta * CUBE * perBeta);
  const size = shapesOf(model)(cells, 2 * SMALLER);
  const beta = portable(size[0] / (CUBE * perBeta), 3);
  const half = halvedSize({ ...model, size });
  const smaller = half && halvedSize({ ...model, size: half });
  if (!smaller || beta < LEAST_COOLING * coldest.beta || model.boundary.includes('open')) return [];
  return [
    { beta, size },
    { beta: beta / SMALLER, size: smaller },
  ];
}
