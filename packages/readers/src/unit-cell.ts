import {
  BondError,
  cellWarnings,
  defineModel,
  refusalOf,
  type CellBond,
  type UnitCell,
} from '@magnon/lattice';
import { couplingName, readDefaults, withValues, type Couplings } from './couplings.js';
import { fractionIn } from './text/number.js';
import type { Table } from './text/toml.js';

/** A unit cell with the keys of a lattice file. */
export interface StoredUnitCell extends Omit<UnitCell, 'bonds'> {
  /** The values of the couplings that bonds name. Only g may be missing, and is then 1. */
  readonly parameters?: Couplings;
  readonly bonds: readonly (Omit<CellBond, 'coupling'> & { readonly coupling: number | string })[];
}

/** A cell whose couplings are numbers, and the names that they stand for. */
export interface NamedCell {
  readonly cell: UnitCell;
  /** For each bond, if its coupling has a name. */
  readonly names?: readonly (string | undefined)[];
  /** The values of those names. */
  readonly couplings: Couplings;
  /** The names that the file gives a default. */
  readonly declared?: readonly string[];
}

/** The unit cell that the keys of a lattice file describe, with the `given` values for some of its couplings. */
export function readCell(
  file: Table,
  fileName: string,
  given: Couplings,
  warn: (warning: string) => void,
): NamedCell {
  if (file.get('command') !== undefined)
    throw file.error('command', 'This is a job file, not a lattice. Start it with `magnon run`.');
  file.allowOnly(['name', 'parameters', 'vectors', 'sites', 'spins', 'bonds']);
  const defaults = readDefaults(file);
  const name = file.get('name') ?? fileName;
  if (typeof name !== 'string') throw file.error('name', 'The name must be text in quotes.');
  const vectors = readPoints(file, 'vectors');
  const sites = file.get('sites') === undefined ? [vectors[0].map(() => 0)] : readPoints(file, 'sites');
  const tables = file.tables('bonds');
  const names = tables.map((table) => couplingName(table, defaults));
  const all = { g: 1, ...defaults };
  const used = Object.entries(all).filter(([key]) => names.includes(key));
  const couplings = withValues(Object.fromEntries(used), given, file.path);
  const spins = readSpins(file, sites.length);
  const cell = {
    name,
    vectors,
    sites,
    bonds: tables.map((table, at) => {
      const own = names[at];
      return readBond(table, vectors.length, own === undefined ? undefined : couplings[own]);
    }),
    ...(spins && { spins }),
  };
  const fault = refusalOf(() => defineModel({ lattice: cell, size: 1 }));
  if (fault instanceof BondError) throw tables[fault.bond].error(undefined, fault.message);
  if (fault) throw file.error(fault.key === 'spin' ? 'spins' : undefined, fault.message);
  for (const warning of cellWarnings(cell)) warn(warning);
  const declared = Object.keys(defaults);
  const idle = declared.filter((key) => !names.includes(key));
  if (idle.length > 0) warn(`No bond of the lattice "${name}" has the coupling ${idle.join(' or ')}.`);
  return { cell, names, couplings, declared };
}

const isNumbers = (value: unknown): value is number[] => Array.isArray(value) && value.every(Number.isFinite);

function readPoints(file: Table, key: string): number[][] {
  const points = file.get(key);
  if (Array.isArray(points) && points.length > 0 && points.every(isNumbers)) return points;
  throw file.error(key, `Give "${key}" as a list of Cartesian coordinates, such as [[1, 0], [0, 1]].`);
}

function readBond(bond: Table, dimensions: number, named: number | undefined): CellBond {
  bond.allowOnly(['from', 'to', 'offset', 'coupling', 'delta']);
  const [from, to] = ['from', 'to'].map((key) => {
    const site = bond.get(key);
    if (typeof site === 'number') return site;
    throw bond.error(key, `A bond needs "${key}", the number of a site, counted from 0.`);
  });
  const offset = bond.get('offset') ?? Array.from({ length: dimensions }, () => 0);
  if (!isNumbers(offset)) throw bond.error('offset', 'An offset is a list of whole numbers, such as [1, 0].');
  const given = named ?? bond.get('coupling') ?? 1;
  if (typeof given !== 'number' && typeof given !== 'string')
    throw bond.error('coupling', 'A coupling is a number or one name, such as "J2".');
  const coupling = fractionIn(given);
  if (bond.get('delta') === undefined) return { from, to, offset, coupling };
  const delta = fractionIn(bond.get('delta'));
  if (Number.isNaN(delta)) throw bond.error('delta', 'A delta is a number, such as 0.5.');
  return { from, to, offset, coupling, delta };
}

function readSpins(file: Table, sites: number): number[] | undefined {
  const given = file.get('spins');
  if (given === undefined) return undefined;
  const spins = Array.isArray(given) ? given.map(fractionIn) : [];
  if (spins.length === sites && !spins.some(Number.isNaN)) return spins;
  throw file.error(
    'spins',
    `Give "spins" as a list of ${sites} number(s), one for each site, such as 0.5, 1 or 3/2.`,
  );
}
