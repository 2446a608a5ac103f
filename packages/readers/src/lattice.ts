import type { UnitCell } from '@magnon/lattice';
import { errorAt, memoryFiles, type UserFile } from './file.js';
import { readEdgeList } from './graph/edge-list.js';
import { checkLength, MAX_GRAPH_BYTES } from './graph/limit.js';
import { readStoredGraph, type StoredGraph } from './graph/stored.js';
import { MAX_RESULT_BYTES, readResult, tasksOf } from './result.js';
import { readText } from './text/decode.js';
import { isTable, readToml, Table } from './text/toml.js';
import { readCell, type StoredUnitCell } from './unit-cell.js';

/** What a result holds of a lattice file. */
export type StoredCell = StoredUnitCell | StoredGraph;

/**
 * A lattice from a TOML file with `vectors`, `sites` and `[[bonds]]`, from an edge list, or from the JSON result of a
 * run on either. A bond whose coupling is `"g"` gets `g`, which is 1 by default. Throws an `InputError` that names the
 * line. Doubts, such as a gap in the numbers of a graph's sites, go to `warn`.
 */
export function readLattice(
  source: UserFile,
  g?: number,
  warn: (warning: string) => void = () => {},
): UnitCell {
  const { path } = source;
  const name = path.replace(/^.*[\\/]/, '').replace(/(?<=.)\.[^.]*$/, '');
  const bytes = source.bytes(/\.json$/i.test(path) ? MAX_RESULT_BYTES : MAX_GRAPH_BYTES);
  // A named pipe gives its bytes only once.
  const file = memoryFiles({ [path]: bytes }).open(path);
  const format = formatOf(path, bytes);
  const table = format === 'edges' ? undefined : format === 'toml' ? readToml(file) : storedCell(file);
  if (table && (format === 'toml' || table.get('edges') === undefined)) return readCell(table, name, g, warn);

  if (g !== undefined) throw errorAt(path, undefined, 'g is given, but a graph carries its own couplings.');
  if (table) return readStoredGraph(table, path, warn);
  checkLength(path, bytes);
  return readEdgeList(path, name, readText(file, MAX_GRAPH_BYTES), warn);
}

/** As much as a TOML file can hold. */
const HEAD_BYTES = 1_000_000;

/** A TOML lattice cannot do without a list, and an edge list has none. The extension decides only for broken files. */
function formatOf(path: string, bytes: Uint8Array): 'result' | 'toml' | 'edges' {
  const head = readText({ path, bytes: () => bytes.subarray(0, HEAD_BYTES) }, HEAD_BYTES);
  if (/^\s*\{/.test(head) || /\.json$/i.test(path)) return 'result';
  const isToml = /\.toml$/i.test(path) ? /^[^#=\n]*=|^ *\[/m : /^[^#%!/=\n]*= *\[|^ *\[\[ *\w+ *\]\]/m;
  return isToml.test(head.replaceAll('\t', ' ')) ? 'toml' : 'edges';
}

/** The `cell` of a result, or the one that all tasks of a job share. Of those, the first holds the edges of a graph. */
function storedCell(source: UserFile): Table {
  const { path } = source;
  const [cell, ...others] = tasksOf(readResult(source)).map((task) => Object(task).cell as unknown);
  const textOf = (each: unknown) =>
    JSON.stringify({ ...Object(each), edges: undefined, edgesOfTask: undefined });
  const isSame = (other: unknown) =>
    textOf(other) === textOf(cell) &&
    Object(other).edges === undefined &&
    (Object(other).edgesOfTask ?? 1) === 1;
  if (isTable(cell) && others.every(isSame)) return new Table(path, [], cell);
  throw errorAt(path, undefined, 'This result holds no single lattice cell.');
}
