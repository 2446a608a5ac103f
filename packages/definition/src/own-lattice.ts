import {
  cellWarnings,
  defineModel,
  remembered,
  withoutDefaults,
  withUniform,
  type Model,
  type UnitCell,
} from '@magnon/lattice';
import {
  findName,
  readNamedCell,
  storedGraph,
  type Couplings,
  type LatticeObject,
  type NamedCell,
  type StoredCell,
  type UserFile,
} from '@magnon/readers';
import { about } from './parameters/input.js';

/** The parameters that change a cell. */
export interface CellChoice {
  readonly g?: number;
  /** Values for the couplings that a lattice file names. */
  readonly set?: Couplings;
  readonly spin?: number;
  readonly delta?: number;
}

/** The cell of a lattice file as it is run. */
export interface OwnLattice {
  /** With other values than the chosen ones for some of `couplings`. */
  readonly cellAt: (others?: Couplings) => UnitCell;
  readonly couplings: Couplings;
  readonly stored: StoredCell;
  readonly graph?: Model;
  readonly doubts: readonly string[];
}

/** A file, a program's object, or the cell that stored bins hold in place of either. */
export type Source = UserFile | LatticeObject | { readonly known: UnitCell };

/** A large graph takes seconds to read and check, and each task asks for it several times. */
const readingsOf = remembered<Source, Map<string, ReturnType<typeof read>>>(() => new Map());
const latticesOf = remembered<Source, Map<string, OwnLattice>>(() => new Map());

function kept<Value>(known: Map<string, Value>, given: unknown, compute: () => Value): Value {
  const key = JSON.stringify(given);
  if (!known.has(key)) known.set(key, compute());
  return known.get(key) as Value;
}

function read(source: Source, given: Couplings): NamedCell & { doubts: string[] } {
  if ('known' in source) {
    const { known: cell } = source;
    return { cell, couplings: given, doubts: cell.graph ? [] : cellWarnings(cell) };
  }
  const doubts: string[] = [];
  return { ...about('lattice', () => readNamedCell(source, given, (doubt) => doubts.push(doubt))), doubts };
}

/** The same source and choice give the same object. */
export const ownLattice = (source: Source, { g, set, spin, delta }: CellChoice): OwnLattice =>
  kept(latticesOf(source), [g, set, spin, delta], () => latticeFrom(source, { g, set, spin, delta }));

function latticeFrom(source: Source, choice: CellChoice): OwnLattice {
  const given = { ...choice.set, ...(choice.g !== undefined && { g: choice.g }) };
  const reading = kept(readingsOf(source), given, () => read(source, given));
  const { cell, names = [], couplings, declared = [] } = reading;
  const own = withoutDefaults(withUniform(cell, choice));
  const doubts = [...reading.doubts, ...overridden(cell, choice)];
  if (own.graph) {
    const graph = defineModel({ lattice: own });
    return { cellAt: () => own, couplings, stored: storedGraph(own), graph, doubts };
  }

  const withNamed = <Coupling>(couplingOf: (name: string) => Coupling | undefined) => ({
    ...own,
    bonds: own.bonds.map((bond, at) => {
      const name = names[at];
      return { ...bond, coupling: (name === undefined ? undefined : couplingOf(name)) ?? bond.coupling };
    }),
  });
  const parameters = Object.entries(couplings).filter(([name]) => declared.includes(name));
  return {
    cellAt: (others) =>
      others ? withNamed((name) => others[findName(name, Object.keys(others)) ?? '']) : own,
    couplings,
    stored: {
      // A g that has no default and no value is a plain 1.
      ...withNamed((name) => (declared.includes(name) || name in given ? name : undefined)),
      ...(parameters.length > 0 && { parameters: Object.fromEntries(parameters) }),
    },
    doubts,
  };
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
