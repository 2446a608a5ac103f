import type { CellBond, UnitCell } from './cell.js';
import { InputError } from './errors.js';
import { copyBond } from './terms.js';

/** A graph's bonds are plain objects, and each stored run holds them as text. */
export const MAX_GRAPH_BONDS = 2 ** 21;

/** A bond of a graph, between two sites that are numbered from 0. */
export type GraphBond = Omit<CellBond, 'offset'>;

const ORIGIN = [0];

/**
 * A finite graph, as a cell that is not repeated. It has no size, no directions, and no momentum but `afm`. `sites` is
 * their number, or their names.
 */
export function graphCell(
  name: string,
  sites: number | readonly string[],
  bonds: readonly GraphBond[],
): UnitCell {
  if (bonds.length > MAX_GRAPH_BONDS)
    throw new InputError(`The graph has ${bonds.length} bonds. The limit is ${MAX_GRAPH_BONDS}.`);
  return {
    name,
    graph: true,
    vectors: [[1]],
    sites: new Array<number[]>(typeof sites === 'number' ? sites : sites.length).fill(ORIGIN),
    ...(typeof sites !== 'number' && { labels: sites }),
    bonds: bonds.map((bond) => copyBond(bond, ORIGIN)),
  };
}
