import {
  cellWarnings,
  defineModel,
  remembered,
  withUniform,
  type Model,
  type UnitCell,
} from '@magnon/lattice';
import { readLattice, storedGraph, type StoredCell, type UserFile } from '@magnon/readers';
import { about } from './parameters/input.js';

/** The parameters that change a cell. */
export interface CellChoice {
  readonly g?: number;
  readonly spin?: number;
  readonly delta?: number;
}

/** The cell of a lattice file as it is run. */
export interface OwnLattice {
  /** By default at the chosen g. */
  readonly cellAt: (g?: number) => UnitCell;
  readonly stored: StoredCell;
  readonly graph?: Model;
  readonly doubts: readonly string[];
}

/** A file, or the cell that stored bins hold in its place. */
type Source = UserFile | UnitCell;

/** A large graph takes seconds to read and check, and each task asks for it several times. */
const readingsOf = remembered<Source, Map<number | undefined, ReturnType<typeof read>>>(() => new Map());
const latticesOf = remembered<Source, Map<string, OwnLattice>>(() => new Map());

function kept<Key, Value>(known: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as Value;
}

function read(source: Source, g: number | undefined): { cell: UnitCell; doubts: string[] } {
  if ('bonds' in source) return { cell: source, doubts: source.graph ? [] : cellWarnings(source) };
  const doubts: string[] = [];
  return { cell: about('lattice', () => readLattice(source, g, (doubt) => doubts.push(doubt))), doubts };
}

/** The same source and choice give the same object. */
export const ownLattice = (source: Source, { g, spin, delta }: CellChoice): OwnLattice =>
  kept(latticesOf(source), [g, spin, delta].join(), () => latticeFrom(source, { g, spin, delta }));

function latticeFrom(source: Source, choice: CellChoice): OwnLattice {
  const readAt = (g?: number) => kept(readingsOf(source), g, () => read(source, g));
  const given = readAt(choice.g);
  const own = withoutDefaults(withUniform(given.cell, choice));
  const doubts = [...given.doubts, ...overridden(given.cell, choice)];
  if (own.graph)
    return { cellAt: () => own, stored: storedGraph(own), graph: defineModel({ lattice: own }), doubts };

  // The bonds that follow g are those that change with it.
  const moved = choice.g === undefined ? own : readAt(choice.g + 1).cell;
  const withG = <Coupling>(coupling: Coupling) => ({
    ...own,
    bonds: own.bonds.map((bond, at) =>
      bond.coupling === moved.bonds[at].coupling ? bond : { ...bond, coupling },
    ),
  });
  return { cellAt: (g) => (g === undefined ? own : withG(g)), stored: withG('g' as const), doubts };
}

/** Spin 1/2 and Δ = 1 are the same model whether or not a file spells them out. */
function withoutDefaults(cell: UnitCell): UnitCell {
  const plain = cell.spins?.every((spin) => spin === 0.5) ? withUniform(cell, { spin: 0.5 }) : cell;
  if (!plain.bonds.some(({ delta }) => delta === 1)) return plain;
  const bonds = plain.bonds.map((bond) => {
    const { from, to, offset, coupling, delta } = bond;
    return delta === 1 ? { from, to, offset, coupling } : bond;
  });
  return { ...plain, bonds };
}

function overridden({ name, spins = [], bonds }: UnitCell, { spin, delta }: CellChoice): string[] {
  const doubt = (key: string, value: number | undefined, count: number, what: string) =>
    value !== undefined && count > 0
      ? [`${key} = ${value} replaces what the lattice "${name}" gives for ${count} of its ${what}.`]
      : [];
  return [
    ...doubt('spin', spin, spins.filter((own) => own !== spin).length, 'sites'),
    ...doubt('delta', delta, bonds.filter((bond) => (bond.delta ?? delta) !== delta).length, 'bonds'),
  ];
}
