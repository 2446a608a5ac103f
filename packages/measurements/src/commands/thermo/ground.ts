// The ground run, which gives the fit of the energy its value at T = 0.
import { lengthOf, type RunRecord } from '@magnon/engine';
import type { Estimate } from '@magnon/statistics';
import { estimate, named, number, numbers, type Fields } from '@magnon/statistics/schema';
import { warningsOf } from '../../shared/estimators/derived.js';
import { scaled } from '../../shared/estimators/estimates.js';
import { thermalData } from '../../shared/estimators/observables.js';
import { sizeEffect } from '../../shared/estimators/size-effects.js';
import { checkObservable } from '../../shared/estimators/thermal-run.js';

/** The energy per unit cell of a lattice that is about a cube in space and time. */
export interface GroundRun extends Fields<typeof groundSchema> {}
export const groundSchema = named<GroundRun>()({
  size: numbers,
  temperature: number,
  energy: estimate,
  /** E0 less `energy`, as estimated from a smaller cube. It is not added to the value. */
  sizeShift: number,
});

/** The cube that checks the ground run is this many times smaller in space and in time. */
export const SMALLER = 4;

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
