import type { ThermalTask } from '@magnon/engine';
import { buildLattice, InputError, type Lattice, type Model, type UnitCell } from '@magnon/lattice';

/** β/L, with L the distance across the lattice and β in units of the inverse coupling between cells. */
export const DEFAULT_BETA_RATIO = 8;

/** By dimension. On the square lattice c(L) has a minimum at L = 6, which a few powers of 1/L cannot follow. */
const SMALLEST_SIZES = [8, 8, 4];

export const smallestSize = ({ vectors }: UnitCell): number => SMALLEST_SIZES[vectors.length - 1];

/** The unit of temperature: the strongest coupling between cells, which is 1 on every built-in lattice. */
export function energyScale({ bonds }: UnitCell): number {
  const coupled = bonds.filter(({ coupling }) => coupling > 0);
  const between = coupled.filter(({ offset }) => offset.some((step) => step !== 0));
  return Math.max(...(between.length > 0 ? between : coupled).map(({ coupling }) => coupling));
}

export function hydrodynamicTask(model: Model, betaRatio: number): ThermalTask {
  const beta = (betaRatio * buildLattice(model).lengths[0]) / energyScale(model.cell);
  return { kind: 'thermal', model, beta: Number(beta.toPrecision(6)), measure: 'all' };
}

/** Refuses a lattice that has no stiffness, or whose ground state is not a singlet. */
export function checkGeometry({ model, balanced }: Lattice): void {
  if (model.boundary[0] === 'open') {
    throw new InputError(
      'The hydrodynamic method needs periodic boundaries: an open direction has no stiffness.',
    );
  }
  if (!balanced) {
    throw new InputError(
      'The hydrodynamic method needs an antiferromagnet, but the sublattices differ in size.',
    );
  }
}
