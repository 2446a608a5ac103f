import {
  BondError,
  cellWarnings,
  defineModel,
  InputError,
  type CellBond,
  type UnitCell,
} from '@magnon/lattice';
import { errorAt, type UserFile } from './file.js';
import { readResult, tasksOf } from './result.js';
import { isTable, readToml, Table } from './text/toml.js';

/**
 * A unit cell from a TOML file with `vectors`, `sites` and `[[bonds]]`, or from the JSON result of a run on such a file.
 * A bond whose coupling is `"g"` gets `g`, which is 1 by default. Throws an `InputError` that names the line. Doubts,
 * such as a bond that is listed twice, go to `warn`.
 */
export function readLattice(source: UserFile, g?: number, warn?: (warning: string) => void): UnitCell {
  const { path } = source;
  const file = /\.json$/i.test(path) ? storedCell(source) : readToml(source);
  file.allowOnly(['name', 'vectors', 'sites', 'bonds']);
  const name = file.get('name') ?? path.replace(/^.*[\\/]/, '').replace(/(?<=.)\.[^.]*$/, '');
  if (typeof name !== 'string') throw file.error('name', 'The name must be text in quotes.');
  const vectors = readPoints(file, 'vectors');
  const sites = file.get('sites') === undefined ? [vectors[0].map(() => 0)] : readPoints(file, 'sites');
  const tables = file.tables('bonds');
  if (g !== undefined && !tables.some(usesG))
    throw file.error(undefined, 'g is given, but no bond has coupling = "g".');
  const cell = {
    name,
    vectors,
    sites,
    bonds: tables.map((table) => readBond(table, vectors.length, g ?? 1)),
  };
  try {
    defineModel({ lattice: cell, size: 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw (error instanceof BondError ? tables[error.bond] : file).error(undefined, error.message);
  }
  for (const warning of cellWarnings(cell)) warn?.(warning);
  return cell;
}

/** The `cell` of a result, or the one that all tasks of a job share. It has the keys of a lattice file. */
function storedCell(source: UserFile): Table {
  const { path } = source;
  const [cell, ...others] = tasksOf(readResult(source)).map((task) => Object(task).cell as unknown);
  if (isTable(cell) && others.every((other) => JSON.stringify(other) === JSON.stringify(cell)))
    return new Table(path, [], cell);
  throw errorAt(path, undefined, 'This result holds no single lattice cell.');
}

const isNumbers = (value: unknown): value is number[] => Array.isArray(value) && value.every(Number.isFinite);

const usesG = (bond: Table): boolean => /^\s*g\s*$/i.test(String(bond.get('coupling')));

function readPoints(file: Table, key: string): number[][] {
  const points = file.get(key);
  if (Array.isArray(points) && points.length > 0 && points.every(isNumbers)) return points;
  throw file.error(key, `Give "${key}" as a list of Cartesian coordinates, such as [[1, 0], [0, 1]].`);
}

function readBond(bond: Table, dimensions: number, g: number): CellBond {
  bond.allowOnly(['from', 'to', 'offset', 'coupling']);
  const [from, to] = ['from', 'to'].map((key) => {
    const site = bond.get(key);
    if (typeof site === 'number') return site;
    throw bond.error(key, `A bond needs "${key}", the number of a site, counted from 0.`);
  });
  const offset = bond.get('offset') ?? Array.from({ length: dimensions }, () => 0);
  if (!isNumbers(offset)) throw bond.error('offset', 'An offset is a list of whole numbers, such as [1, 0].');
  const coupling = usesG(bond) ? g : (bond.get('coupling') ?? 1);
  if (typeof coupling !== 'number') throw bond.error('coupling', 'A coupling is a decimal number or "g".');
  return { from, to, offset, coupling };
}
