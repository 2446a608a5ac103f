import { orientBonds, tileBonds, type Bonds } from './bonds.js';
import { InputError } from './errors.js';
import { cellCoordinates, dot, fractional, gramMatrix, inverse, transform } from './geometry.js';
import { countCells, countSites, defineModel, type Model } from './model.js';
import { findSublattices } from './sublattices.js';
import { directionsLikeX } from './symmetry.js';

const MAX_SITES = 2 ** 22;
const MAX_BONDS = 2 ** 24;

/** A model laid out site by site. Site s of cell c is number c × (sites per cell) + s; x runs fastest. */
export interface Lattice {
  readonly model: Model;
  readonly dimensions: number;
  readonly cells: number;
  readonly sites: number;
  /** +1 or −1 for each site. */
  readonly sublattice: Int8Array;
  /** Whether every connected piece has sublattices of equal size, so that the ground state is a singlet. */
  readonly balanced: boolean;
  /** The bonds with J > 0. Each has its `first` site on the +1 sublattice. */
  readonly bonds: Bonds;
  /** Σ_b J_b. */
  readonly totalCoupling: number;
  /** The distance across the lattice in each direction, in units of the shortest in-plane bond. */
  readonly lengths: readonly number[];
  /** The directions that a symmetry of the finite lattice maps onto x, starting with x itself (0). */
  readonly equivalentDirections: readonly number[];
}

/** Lays a model out. Throws an `InputError` that shows an odd cycle if it is not bipartite. */
export function buildLattice(description: Model): Lattice {
  const model = defineModel({
    lattice: description.cell,
    size: description.size,
    boundary: description.boundary,
  });
  const cells = countCells(model);
  const sites = countSites(model);
  if (sites > MAX_SITES || cells * model.cell.bonds.length > MAX_BONDS) {
    throw new InputError(
      `The lattice has ${sites} sites and ${cells * model.cell.bonds.length} bonds. The limits are ${MAX_SITES} and ${MAX_BONDS}.`,
    );
  }
  const coupled = model.cell.bonds.filter((bond) => bond.coupling > 0);
  const bonds = tileBonds(model, coupled);
  if (bonds.count === 0)
    throw new InputError(`An open lattice of size ${model.size.join('x')} has no bonds.`);
  const colouring = findSublattices(sites, bonds);
  if ('oddCycle' in colouring) throw notBipartite(model, colouring.oddCycle);

  // Pieces that only zero couplings join keep the relative sign that they have at any small coupling.
  const declared =
    coupled.length < model.cell.bonds.length
      ? findSublattices(sites, tileBonds(model, model.cell.bonds))
      : colouring;
  const { sublattice } = 'sublattice' in declared ? declared : colouring;
  orientBonds(bonds, sublattice);
  return {
    model,
    dimensions: model.size.length,
    cells,
    sites,
    sublattice,
    balanced: colouring.imbalance === 0,
    bonds,
    totalCoupling: bonds.coupling.reduce((sum, coupling) => sum + coupling, 0),
    lengths: lengthsAcross(model),
    equivalentDirections: directionsLikeX(model),
  };
}

/** Rows of cells are 1/|b_a| apart, where b_a is dual to the primitive vectors. */
function lengthsAcross({ cell, size }: Model): number[] {
  const gram = gramMatrix(cell.vectors);
  const positions = cell.sites.map((site) => fractional(cell.vectors, site));
  const unit = cell.bonds
    .filter(({ coupling }) => coupling > 0)
    .map(({ from, to, offset }) =>
      offset.map((step, axis) => step + positions[to][axis] - positions[from][axis]),
    )
    .map((span) => Math.sqrt(dot(span, transform(gram, span))))
    .reduce((shortest, length) => (length > 1e-9 ? Math.min(shortest, length) : shortest), Infinity);
  const scale = Number.isFinite(unit) ? unit : 1;
  return inverse(gram).map((row, axis) =>
    Number((size[axis] / Math.sqrt(row[axis]) / scale).toPrecision(14)),
  );
}

function notBipartite(model: Model, cycle: number[]): InputError {
  const basis = model.cell.sites.length;
  const names = [...cycle, cycle[0]].map((site) => {
    const cell = cellCoordinates(model.size, Math.floor(site / basis)).join(',');
    return basis > 1 ? `(${cell}; site ${site % basis})` : `(${cell})`;
  });
  const odd = model.size.some((length, axis) => length % 2 === 1 && model.boundary[axis] === 'periodic');
  const hint = odd ? ' A periodic direction of odd length is the usual cause: use even sizes.' : '';
  if (cycle.length === 1)
    return new InputError(`The boundary wraps a bond from site ${names[0]} to itself.${hint}`);
  const shown = names.length > 12 ? [...names.slice(0, 6), '…', ...names.slice(-4)] : names;
  return new InputError(
    `The lattice is not bipartite: it has the odd cycle ${shown.join(' – ')} of ${cycle.length} bonds.${hint}`,
  );
}
