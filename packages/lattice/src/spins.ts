import { validateSpin, type CellBond, type UnitCell } from './cell.js';
import { copyBond, type BondTerm, type Terms } from './terms.js';

/** 2S for a site of the cell. The engines sample a spin S as that many spins 1/2. */
export const halvesOf = ({ spins }: UnitCell, site: number): number => 2 * (spins?.[site] ?? 0.5);

/** Whether a bond is J S_i·S_j with J ≥ 0. */
export const isHeisenberg = ({ coupling, delta = 1 }: CellBond): boolean =>
  coupling === 0 || (coupling > 0 && delta === 1);

/** The cell with this spin on every site and this Δ on every bond, where they are given. Defaults are left out. */
export function withUniform(cell: UnitCell, { spin, delta }: { spin?: number; delta?: number }): UnitCell {
  if (spin === undefined && delta === undefined) return cell;
  if (spin !== undefined) validateSpin(spin);
  const { spins: own, ...rest } = cell;
  const spins = spin === undefined ? own : spin > 0.5 && cell.sites.map(() => spin);
  const valueOf = (bond: Terms, term: BondTerm) =>
    term === 'delta' ? (delta === 1 ? undefined : delta) : bond[term];
  return {
    ...rest,
    bonds: delta === undefined ? cell.bonds : cell.bonds.map((bond) => copyBond(bond, bond.offset, valueOf)),
    ...(spins && { spins }),
  };
}
