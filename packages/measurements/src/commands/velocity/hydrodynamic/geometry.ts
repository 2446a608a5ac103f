import type { ThermalTask } from '@magnon/engine';
import { buildLattice, InputError, type Lattice, type Model, type UnitCell } from '@magnon/lattice';
import { requireLinearMode } from '../../../shared/planning/linear-mode.js';
import { energyScale } from '../../../shared/planning/energy-scales.js';

/** β/L, with L the distance across the lattice and β in units of the inverse coupling between cells. */
export const DEFAULT_BETA_RATIO = 8;

/** By dimension. On the square lattice c(L) has a minimum at L = 6, which a few powers of 1/L cannot follow. */
const SMALLEST_SIZES = [8, 8, 4];

export const smallestSize = ({ vectors }: UnitCell): number => SMALLEST_SIZES[vectors.length - 1];

export function hydrodynamicTask(model: Model, betaRatio: number): ThermalTask {
  const beta = (betaRatio * buildLattice(model).lengths[0]) / energyScale(model.cell);
  return { kind: 'thermal', model, beta: Number(beta.toPrecision(6)), measure: 'all' };
}

/** Refuses a lattice that has no stiffness, or no linear mode. */
export function checkGeometry(lattice: Lattice): void {
  if (lattice.model.boundary[0] === 'open') {
    throw new InputError(
      'The hydrodynamic method needs periodic boundaries: an open direction has no stiffness.',
    );
  }
  requireLinearMode(lattice);
}
