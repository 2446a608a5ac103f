import { halvesOf, type UnitCell } from '@magnon/lattice';

/** The unit of temperature: the largest |J| (S_i + S_j) between cells, which is 1 on a built-in lattice of spins 1/2. */
export function energyScale(cell: UnitCell): number {
  const coupled = cell.bonds.filter(({ coupling }) => coupling !== 0);
  const between = coupled.filter(({ offset }) => offset.some((step) => step !== 0));
  return largestScale({ ...cell, bonds: between.length > 0 ? between : coupled });
}

/** The largest |J| (S_i + S_j) of any bond. */
export const largestScale = (cell: UnitCell): number =>
  cell.bonds.reduce(
    (most, { from, to, coupling }) =>
      Math.max(most, (Math.abs(coupling) * (halvesOf(cell, from) + halvesOf(cell, to))) / 2),
    0,
  );
