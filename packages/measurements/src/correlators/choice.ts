import { valenceBondFault } from '@magnon/engine';
import { formatMomentum, InputError, type Lattice, type Momentum } from '@magnon/lattice';

/** The ways to reach the ground state: a power of H or e^{−βH} between valence bonds, or a trace at a large β. */
export const projectors = ['power', 'exponential', 'thermal'] as const;
/** One of `projectors`. */
export type Projector = (typeof projectors)[number];

/** On fewer sites, N/4 operators can empty the correlation. */
const FEWEST_POWER_SITES = 8;

export function defaultProjector(lattice: Lattice): Projector {
  if (valenceBondFault(lattice)) return 'thermal';
  return lattice.sites < FEWEST_POWER_SITES ? 'exponential' : 'power';
}

/** Throws an `InputError` if a projector does not take a lattice. */
export function checkProjector(lattice: Lattice, projector = defaultProjector(lattice)): void {
  const fault = projector !== 'thermal' && valenceBondFault(lattice);
  if (fault) throw new InputError(`${fault} Use --projector thermal.`, { key: 'projector' });
}

/** Whether a correlation falls to zero. In a degenerate ground state S^z has a mean, unless a translation forbids it. */
export const decays = ({ model, balanced }: Lattice, { k }: Momentum): boolean =>
  balanced || k.some((value, axis) => model.boundary[axis] === 'periodic' && value % model.size[axis] !== 0);

export function requireDecay(lattice: Lattice, momentum: Momentum): void {
  if (decays(lattice, momentum)) return;
  const cause = lattice.hasMoment
    ? 'The model is a ferromagnet, or its sublattices are of unequal size or spin, so the ground state is not a singlet'
    : 'The spins add up to a half-integer, so the ground state is a doublet';
  throw new InputError(
    `${cause}. S^z at k = ${formatMomentum(lattice, momentum)} then has a part that never decays, and gives no gap. ` +
      'A momentum along a periodic direction, such as afm+1, has none.',
    { key: 'k' },
  );
}
