import {
  cellWarnings,
  defineModel,
  latticeNames,
  type Boundary,
  type CellBond,
  type Model,
  type UnitCell,
} from '@magnon/lattice';
import { readLattice } from '@magnon/readers';
import type { Context } from './definition.js';
import { about } from './parameters/input.js';

/** A unit cell with the keys of a lattice file. */
export interface StoredCell extends Omit<UnitCell, 'bonds'> {
  readonly bonds: readonly (Omit<CellBond, 'coupling'> & { readonly coupling: number | 'g' })[];
}

type Size = number | readonly number[];

/** The values of `latticeParameters`. */
export interface LatticeChoice {
  readonly lattice: string;
  readonly g?: number;
  readonly boundary?: readonly Boundary[];
}

/** A lattice at any size. */
export interface Family {
  /** Another `g` than the chosen one moves the bonds that follow it. */
  readonly modelAt: (size: Size, g?: number) => Model;
  /** The cell of a lattice file, for a result to hold. A built-in lattice needs none. */
  readonly cell?: StoredCell;
}

/** The lattice that was chosen: a built-in one, or that of a file. */
export function familyOf(
  { lattice, g: chosen, boundary }: LatticeChoice,
  { files, warn, cell: known }: Pick<Context, 'files' | 'warn' | 'cell'>,
): Family {
  const isBuiltin = latticeNames.some((name) => name === lattice.toLowerCase());
  if (isBuiltin || !(known || /[./\\]/.test(lattice) || files.has(lattice)))
    return { modelAt: (size, g = chosen) => defineModel({ lattice, size, g, boundary }) };

  const cellAt = (g?: number) => known ?? about('lattice', () => readLattice(files.open(lattice), g));
  const own = cellAt(chosen);
  cellWarnings(own).forEach((warning) => warn(warning));
  // The bonds that follow g are those that change with it.
  const moved = chosen === undefined ? own : cellAt(chosen + 1);
  const withG = <Coupling>(coupling: Coupling) => ({
    ...own,
    bonds: own.bonds.map((bond, at) =>
      bond.coupling === moved.bonds[at].coupling ? bond : { ...bond, coupling },
    ),
  });
  return {
    modelAt: (size, g) => defineModel({ lattice: g === undefined ? own : withG(g), size, boundary }),
    cell: withG('g' as const),
  };
}

/** The finite lattice that the values of `modelParameters` choose. */
export const modelOf = (choice: LatticeChoice & { readonly size: Size }, context: Context): Model =>
  familyOf(choice, context).modelAt(choice.size);
