import {
  BondError,
  cellWarnings,
  defineModel,
  InputError,
  type CellBond,
  type UnitCell,
} from '@magnon/lattice';
import { numberIn } from './correlator/cells.js';
import type { Table } from './text/toml.js';

/** A unit cell with the keys of a lattice file. */
export interface StoredUnitCell extends Omit<UnitCell, 'bonds'> {
  readonly bonds: readonly (Omit<CellBond, 'coupling'> & { readonly coupling: number | 'g' })[];
}

/** The unit cell that the keys of a lattice file describe. */
export function readCell(
  file: Table,
  fileName: string,
  g: number | undefined,
  warn: (warning: string) => void,
): UnitCell {
  file.allowOnly(['name', 'vectors', 'sites', 'spins', 'bonds']);
  const name = file.get('name') ?? fileName;
  if (typeof name !== 'string') throw file.error('name', 'The name must be text in quotes.');
  const vectors = readPoints(file, 'vectors');
  const sites = file.get('sites') === undefined ? [vectors[0].map(() => 0)] : readPoints(file, 'sites');
  const tables = file.tables('bonds');
  if (g !== undefined && !tables.some(usesG))
    throw file.error(undefined, 'g is given, but no bond has coupling = "g".');
  const spins = readSpins(file, sites.length);
  const cell = {
    name,
    vectors,
    sites,
    bonds: tables.map((table) => readBond(table, vectors.length, g ?? 1)),
    ...(spins && { spins }),
  };
  try {
    defineModel({ lattice: cell, size: 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error instanceof BondError) throw tables[error.bond].error(undefined, error.message);
    throw file.error(error.key === 'spin' ? 'spins' : undefined, error.message);
  }
  for (const warning of cellWarnings(cell)) warn(warning);
  return cell;
}

const isNumbers = (value: unknown): value is number[] => Array.isArray(value) && value.every(Number.isFinite);

const usesG = (bond: Table): boolean => /^\s*g\s*$/i.test(String(bond.get('coupling')));

function readPoints(file: Table, key: string): number[][] {
  const points = file.get(key);
  if (Array.isArray(points) && points.length > 0 && points.every(isNumbers)) return points;
  throw file.error(key, `Give "${key}" as a list of Cartesian coordinates, such as [[1, 0], [0, 1]].`);
}

function readBond(bond: Table, dimensions: number, g: number): CellBond {
  bond.allowOnly(['from', 'to', 'offset', 'coupling', 'delta']);
  const [from, to] = ['from', 'to'].map((key) => {
    const site = bond.get(key);
    if (typeof site === 'number') return site;
    throw bond.error(key, `A bond needs "${key}", the number of a site, counted from 0.`);
  });
  const offset = bond.get('offset') ?? Array.from({ length: dimensions }, () => 0);
  if (!isNumbers(offset)) throw bond.error('offset', 'An offset is a list of whole numbers, such as [1, 0].');
  const coupling = usesG(bond) ? g : (bond.get('coupling') ?? 1);
  if (typeof coupling !== 'number') throw bond.error('coupling', 'A coupling is a decimal number or "g".');
  if (bond.get('delta') === undefined) return { from, to, offset, coupling };
  const delta = fractionIn(bond.get('delta'));
  if (Number.isNaN(delta)) throw bond.error('delta', 'A delta is a number, such as 0.5.');
  return { from, to, offset, coupling, delta };
}

/** NaN unless the value is a number, or a fraction such as `3/2`. */
function fractionIn(value: unknown): number {
  if (typeof value !== 'string') return typeof value === 'number' ? value : NaN;
  const [numerator, denominator = 1, ...rest] = value.split('/').map((part) => numberIn(part.trim()));
  return rest.length === 0 ? numerator / denominator : NaN;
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
