import { cellCoordinates, neighbourLists, type Lattice } from '@magnon/lattice';
import { named, number, numbers, type Fields } from '@magnon/statistics/schema';

/** From a site of one cell to a site of the cell `offset` further on. */
export interface Separation extends Fields<typeof separationSchema> {}
export const separationSchema = named<Separation>()({
  from: number,
  to: number,
  /** In primitive vectors. */
  offset: numbers,
});

/** The periods by which an image may lie further on, in each direction. */
const IMAGES = [-1, 0, 1];

/** The length of a separation's shortest image. On a graph it counts bonds, and is infinite between two pieces. */
export function distanceOf(lattice: Lattice): (separation: Separation) => number {
  const { cell, size, boundary } = lattice.model;
  if (cell.graph) {
    const steps = bondsBetween(lattice);
    return ({ from, to }) => steps[from][to];
  }
  const box = size.map(() => IMAGES.length);
  const shifts = Array.from({ length: IMAGES.length ** size.length }, (_, image) =>
    cellCoordinates(box, image).map((at, axis) => (boundary[axis] === 'open' ? 0 : IMAGES[at] * size[axis])),
  );
  const lengthOf = ({ from, to, offset }: Separation, shift: readonly number[]) =>
    Math.hypot(
      ...cell.sites[to].map((end, coordinate) =>
        cell.vectors.reduce(
          (sum, vector, axis) => sum + (offset[axis] + shift[axis]) * vector[coordinate],
          end - cell.sites[from][coordinate],
        ),
      ),
    );
  return (separation) =>
    Number(Math.min(...shifts.map((shift) => lengthOf(separation, shift))).toPrecision(12));
}

/** A breadth-first search from every site. */
function bondsBetween({ sites, bonds }: Lattice): number[][] {
  const neighbours = neighbourLists(sites, bonds);
  return Array.from({ length: sites }, (_, origin) => {
    const steps = new Array<number>(sites).fill(Infinity).with(origin, 0);
    const reached = [origin];
    for (const site of reached) {
      for (const next of neighbours.sites.subarray(neighbours.start[site], neighbours.start[site + 1])) {
        if (steps[next] < Infinity) continue;
        steps[next] = steps[site] + 1;
        reached.push(next);
      }
    }
    return steps;
  });
}
