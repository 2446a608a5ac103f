import { InputError, type Lattice } from '@magnon/lattice';
import { seededRandom } from '@magnon/statistics';
import { lowestLevel, stateOf } from './lanczos.js';
import { buildSector, totalSpin, type Sector } from './sector.js';
import { addScaled, dot } from './vectors.js';

/** Levels closer than this part of a sector's unit count as one. */
export const DEGENERATE = 4e-10;
/** Two random vectors of a degenerate level come this close by chance less than once in a million times. */
const SAME_STATE = 1e-6;

/** The normalised ground state, with the energy of the whole lattice. */
export interface Ground {
  readonly sector: Sector;
  readonly energy: number;
  readonly state: Float64Array;
}

/** Whether the smallest |M_z| is known to hold a ground state, and `balanced` to say if it is unique. See the README. */
const isProven = ({ frustratedCycle, hasEasyAxis }: Lattice): boolean => !frustratedCycle && !hasEasyAxis;

/** Without frustration, a sector's lowest state has no negative amplitude. With it, that state may have any symmetry. */
function lowestIn(lattice: Lattice, sector: Sector, seed = 1) {
  const random = seededRandom(seed);
  const start = new Float64Array(sector.states.length).map(() =>
    lattice.frustratedCycle ? random.uniform() - 0.5 : 1,
  );
  const level = lowestLevel(sector, start, 0);
  return { energy: level.energy, findState: () => stateOf(sector, start, level) };
}

/** The lowest energy of the sectors from `least` to `most` raised spins. */
function leastEnergy(lattice: Lattice, least: number, most: number): number {
  let energy = Infinity;
  for (let raised = least; raised <= most; raised++)
    energy = Math.min(energy, lowestIn(lattice, buildSector(lattice, raised)).energy);
  return energy;
}

/** For the whole lattice. In an isotropic model, each level has a state at every smaller |M_z|. */
export function groundEnergy(lattice: Lattice): number {
  const middle = Math.floor(totalSpin(lattice));
  return leastEnergy(lattice, isProven(lattice) || lattice.isotropic ? middle : 0, middle);
}

/** Throws an `InputError` if the ground state is degenerate. If it is not, the reversal of all spins gives it M_z = 0. */
export function uniqueGround(lattice: Lattice): Ground {
  const middle = totalSpin(lattice);
  if (isProven(lattice) ? !lattice.balanced : !Number.isInteger(middle))
    throw degenerate(whyDegenerate(lattice));
  const others = isProven(lattice)
    ? Infinity
    : leastEnergy(lattice, lattice.isotropic ? middle - 1 : 0, middle - 1);
  const sector = buildSector(lattice, middle);
  const { energy, findState } = lowestIn(lattice, sector);
  if (others - energy < DEGENERATE * sector.unit)
    throw degenerate('A state with M_z ≠ 0 has the lowest energy');
  const state = findState();
  if (lattice.frustratedCycle) {
    const other = lowestIn(lattice, sector, 2).findState();
    addScaled(other, -dot(state, other), state);
    if (dot(other, other) > SAME_STATE ** 2)
      throw degenerate('Several states with M_z = 0 have the lowest energy, or too nearly to be told apart');
  }
  return { sector, energy, state };
}

const degenerate = (cause: string) =>
  new InputError(`${cause}, so the ground state is degenerate and has no gap.`);

function whyDegenerate({ hasMoment, isotropic, bonds }: Lattice): string {
  if (!hasMoment) return 'The spins of the lattice, or of a connected piece of it, add up to a half-integer';
  if (bonds.coupling.every((coupling, bond) => Math.sign(coupling) * bonds.delta[bond] === -1))
    return `The model is an isotropic ferromagnet${isotropic ? '' : ' once some spins are turned by π about z'}`;
  return 'The sublattices differ in total spin, on the lattice or on a connected piece of it, as in a ferrimagnet';
}
