import { defineModel, InputError, latticeNames, type Boundary, type Model } from '@magnon/lattice';
import type { StoredCell } from '@magnon/readers';
import type { Context } from './definition.js';
import { ownLattice, type CellChoice } from './own-lattice.js';
import { about, ParameterError } from './parameters/input.js';

type Size = number | readonly number[];

/** The values of `latticeParameters`. */
export interface LatticeChoice extends CellChoice {
  readonly lattice: string;
  readonly boundary?: readonly Boundary[];
}

/** A lattice at any size. */
export interface Family {
  /** Another `g` than the chosen one moves the bonds that follow it. A graph has only the size 1. */
  readonly modelAt: (size: Size, g?: number) => Model;
  /** The cell of a lattice file, for a result to hold. A built-in lattice needs none. */
  readonly cell?: StoredCell;
  /** Set if the lattice is a graph: its only model. */
  readonly graph?: Model;
}

/** The parameters that mean nothing for a graph. */
export const EXTENT = ['size', 'sizes', 'boundary'];

/** The lattice that was chosen: a built-in one, or that of a file. */
export function familyOf(
  choice: LatticeChoice,
  { files, warn, cell: known, input }: Pick<Context, 'files' | 'warn' | 'cell'> & Partial<Context>,
): Family {
  const { lattice, g: chosen, spin, delta, boundary } = choice;
  const isBuiltin = latticeNames.some((name) => name === lattice.toLowerCase());
  if (isBuiltin || !(known || /[./\\]/.test(lattice) || files.has(lattice)))
    return { modelAt: (size, g = chosen) => defineModel({ lattice, size, g, spin, delta, boundary }) };

  const { cellAt, stored, graph, doubts } = ownLattice(
    known ?? about('lattice', () => files.open(lattice)),
    choice,
  );
  doubts.forEach((doubt) => warn(doubt));
  if (!graph)
    return { modelAt: (size, g) => defineModel({ lattice: cellAt(g), size, boundary }), cell: stored };

  const takesNo = (key: string) =>
    new InputError(`${lattice} is a graph, which is finite as it stands, so it takes no --${key}.`, { key });
  const given = EXTENT.find((key) => (input?.[key] ?? undefined) !== undefined);
  if (given || boundary) throw takesNo(given ?? 'boundary');
  const modelAt = (size: Size) => {
    if (String(size) !== '1') throw takesNo('size');
    return graph;
  };
  return { modelAt, cell: stored, graph };
}

/** The finite lattice that the values of `modelParameters` choose. */
export function modelOf(choice: LatticeChoice & { readonly size?: Size }, context: Context): Model {
  const { graph, modelAt } = familyOf(choice, context);
  if (graph) return graph;
  if (choice.size === undefined) throw new ParameterError('size', '--size is required.');
  return modelAt(choice.size);
}
