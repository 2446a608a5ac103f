import type { StoredGraph } from '@magnon/readers';

/** Characters of edge lists in one document. A text cannot be much more than twice as long in JavaScript. */
const MOST_CHARACTERS = 200e6;

const isGraph = (cell: object | undefined): cell is StoredGraph => cell !== undefined && 'edges' in cell;

/** The cells of a job's tasks. The edges of a graph stand once, and later tasks give the number of the one that has them. */
export function jobCells(own: readonly (object | undefined)[], room = MOST_CHARACTERS) {
  const holders = new Map<string, number>();
  let omitted = 0;
  const cells = own.map((cell, at): object | undefined => {
    if (!isGraph(cell)) return cell;
    const { edges, ...rest } = cell;
    const edgesOfTask = holders.get(edges);
    if (edgesOfTask !== undefined) return { ...rest, edgesOfTask };
    if (edges.length > room) return void omitted++;
    room -= edges.length;
    holders.set(edges, at + 1);
    return cell;
  });
  const warning = `The graphs are too large for one result, so ${omitted} task(s) have no cell here. Their bins hold it.`;
  return { cells, warnings: omitted > 0 ? [warning] : [] };
}
