import { InputError, type Lattice } from '@magnon/lattice';
import { requireLinearMode } from '../../../shared/planning/linear-mode.js';

/** β/L, with L the distance across the lattice and β in units of the inverse coupling between cells. */
export const DEFAULT_BETA_RATIO = 8;

/** By dimension. On the square lattice c(L) has a minimum at L = 6, which a few powers of 1/L cannot follow. */
export const SMALLEST_SIZES = [8, 8, 4];

/** Refuses a lattice that has no stiffness, or no linear mode. */
export function checkGeometry(lattice: Lattice): void {
  if (lattice.model.boundary[0] === 'open') {
    throw new InputError(
      'The hydrodynamic method needs periodic boundaries: an open direction has no stiffness.',
    );
  }
  requireLinearMode(lattice);
}
