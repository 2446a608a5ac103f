import { BondError, InputError } from './errors.js';
import { determinant, gramMatrix } from './geometry.js';

/** A coupling J S_i·S_j from site `from` of a cell to site `to` of the cell `offset` further on. */
export interface CellBond {
  readonly from: number;
  readonly to: number;
  /** In primitive vectors. */
  readonly offset: readonly number[];
  readonly coupling: number;
}

/** The repeating unit of a lattice, as plain data. */
export interface UnitCell {
  readonly name: string;
  /** One to three Cartesian primitive vectors. They may have extra coordinates, as a bilayer's do. */
  readonly vectors: readonly (readonly number[])[];
  /** Cartesian positions of the cell's sites. */
  readonly sites: readonly (readonly number[])[];
  readonly bonds: readonly CellBond[];
}

/** Keeps a bond's boundary crossings far inside the 16 bits in which engines count them. */
const MAX_OFFSET = 64;

/** Throws an `InputError` if the cell is malformed, has a negative coupling or bonds a site to itself. */
export function validateCell(cell: UnitCell): void {
  const { vectors, sites, bonds } = cell;
  if (vectors.length < 1 || vectors.length > 3) {
    throw new InputError(`A cell needs one to three primitive vectors, but has ${vectors.length}.`);
  }
  if (sites.length === 0) throw new InputError('A cell needs at least one site.');
  const coordinates = vectors[0].length;
  for (const point of [...vectors, ...sites]) {
    if (point.length !== coordinates || !point.every(Number.isFinite)) {
      throw new InputError(
        `Every vector and site needs ${coordinates} finite coordinates, like the first vector, but one is [${point.join(', ')}].`,
      );
    }
  }
  const gram = gramMatrix(vectors);
  if (!(determinant(gram) > 1e-12 * gram.reduce((product, row, axis) => product * row[axis], 1))) {
    throw new InputError('The primitive vectors are not linearly independent.');
  }
  bonds.forEach((bond, index) => validateBond(cell, bond, index));
  if (!bonds.some((bond) => bond.coupling > 0)) {
    throw new InputError('The cell has no bond with a positive coupling.');
  }
}

function validateBond(cell: UnitCell, { from, to, offset, coupling }: CellBond, index: number): void {
  const bond = `Bond ${index + 1} (from site ${from} to site ${to})`;
  const fault = (message: string) => new BondError(message, index);
  if (![from, to].every((site) => Number.isInteger(site) && site >= 0 && site < cell.sites.length)) {
    throw fault(`${bond} names a site outside the cell, whose sites are 0 to ${cell.sites.length - 1}.`);
  }
  if (offset.length !== cell.vectors.length || !offset.every(Number.isInteger)) {
    throw fault(`${bond} needs an offset of ${cell.vectors.length} whole numbers of cells.`);
  }
  if (offset.some((step) => Math.abs(step) > MAX_OFFSET)) {
    throw fault(`${bond} has the offset [${offset.join(', ')}]. The limit is ${MAX_OFFSET} cells.`);
  }
  if (!Number.isFinite(coupling)) throw fault(`${bond} has a coupling that is not a finite number.`);
  if (coupling < 0) {
    throw fault(
      `${bond} has the negative coupling ${coupling}. Only antiferromagnetic couplings (J ≥ 0) can be sampled.`,
    );
  }
  if (coupling > 0 && from === to && offset.every((step) => step === 0)) {
    throw fault(`${bond} joins a site to itself.`);
  }
}

/** A list that gives every bond from both ends would otherwise bury the other warnings. */
const MOST_REPEATS_NAMED = 4;

/** Sentences about what is allowed in a cell but seldom meant: bonds that join the same two spins. */
export function cellWarnings({ name, bonds }: UnitCell): string[] {
  const describe = (index: number) => {
    const { from, to, offset } = bonds[index];
    return `${index + 1} (from ${from} to ${to}, offset [${offset.join(', ')}])`;
  };
  const firsts = new Map<string, number>();
  const repeats = bonds.flatMap(({ from, to, offset, coupling }, index) => {
    if (coupling === 0) return [];
    const [key] = [`${from} ${to} ${offset}`, `${to} ${from} ${offset.map((step) => -step)}`].sort();
    const first = firsts.get(key);
    if (first !== undefined) return `bonds ${describe(first)} and ${describe(index)}`;
    firsts.set(key, index);
    return [];
  });
  if (repeats.length === 0) return [];
  const more = repeats.length - MOST_REPEATS_NAMED;
  const named = [...repeats.slice(0, MOST_REPEATS_NAMED), ...(more > 0 ? [`${more} more pair(s)`] : [])];
  return [
    `The lattice "${name}" lists the same bond twice, so their couplings add: ${named.join('; ')}. ` +
      'Unless that is meant, list each bond once, from one end only.',
  ];
}
