// The ground run, which gives the fit of the energy its value at T = 0.
import { portable } from '@magnon/driver';
import { lengthOf, type RunRecord } from '@magnon/engine';
import type { Model } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { estimate, named, number, numbers, type Fields } from '@magnon/statistics/schema';
import { warningsOf } from '../../shared/estimators/derived.js';
import { scaled } from '../../shared/estimators/estimates.js';
import { thermalData } from '../../shared/estimators/observables.js';
import { sizeEffect } from '../../shared/estimators/size-effects.js';
import { checkObservable } from '../../shared/estimators/thermal-run.js';
import { halvedSize, shapesOf } from '../../shared/planning/bulk.js';
import type { GridPoint } from './grid.js';

/** The energy per unit cell of a lattice that is about a cube in space and time. */
export interface GroundRun extends Fields<typeof groundSchema> {}
export const groundSchema = named<GroundRun>()({
  size: numbers,
  temperature: number,
  energy: estimate,
  /** E0 less `energy`, as estimated from a smaller cube. It is not added to the value. */
  sizeShift: number,
});

/** In thermal lengths, a tenth above L = cβ at an O(3) critical point: a cube that is too narrow errs more than a wide one. */
const CUBE = 0.4;
/** The check is this many times smaller in space and in time, and still has even sides. */
const SMALLER = 4;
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

/** From the runs of `chooseGround`. */
export function measureGround(records: readonly RunRecord[]): {
  ground: GroundRun;
  warnings: string[];
} {
  const [{ energy, findings }, smaller] = records.map((record) => {
    const data = thermalData(record);
    const { estimate, findings } = checkObservable(record, data, 'energy');
    return { energy: scaled(estimate, data.lattice.sites / data.lattice.cells), findings };
  });
  const { task } = records[0].spec;
  // What does not cancel falls as 1/L³, but only as 1/L² while weakly coupled chains still act alone.
  const { shift, isSignificant } = sizeEffect(energy, smaller.energy, SMALLER ** -2);
  return {
    ground: { size: task.model.size, temperature: 1 / lengthOf(task), energy, sizeShift: shift },
    warnings: [...warningsOf([['The ground run', findings]]), ...(isSignificant ? [SHIFTED] : [])],
  };
}

const SHIFTED =
  'The ground run is too small or too hot for its error bar, so E0 has a larger systematic error.';

/** E0 from the ground run alone. */
export const groundEnergyOf = ({ energy, sizeShift }: GroundRun): Estimate => ({
  ...energy,
  systematic: Math.abs(sizeShift),
});
