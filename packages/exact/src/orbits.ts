import { cellCoordinates, type Lattice } from '@magnon/lattice';

/** The translations along periodic directions, each as the image of every site. */
export function translationsOf({ model, cells, sites }: Lattice): number[][] {
  const { size, boundary } = model;
  const basis = sites / cells;
  return Array.from({ length: cells }, (_, cell) => cellCoordinates(size, cell))
    .filter((shift) => shift.every((step, axis) => step === 0 || boundary[axis] === 'periodic'))
    .map((shift) =>
      Array.from({ length: sites }, (_, site) => {
        const cell = cellCoordinates(size, Math.floor(site / basis)).reduceRight(
          (number, coordinate, axis) => number * size[axis] + ((coordinate + shift[axis]) % size[axis]),
          0,
        );
        return cell * basis + (site % basis);
      }),
    );
}

/**
 * One state for each set that translations and the reversal of all spins turn into one another, with the set's size.
 * The sectors with at most half of their spins up hold every set.
 */
export function findOrbits(lattice: Lattice, states: Uint32Array): { index: number; count: number }[] {
  const translations = translationsOf(lattice);
  const allUp = 2 ** lattice.sites - 1;
  const seen = new Set<number>();
  return [...states].flatMap((state, index) => {
    if (seen.has(state)) return [];
    const before = seen.size;
    for (const images of translations) {
      const moved = images.reduce((word, image, site) => word | (((state >> site) & 1) << image), 0);
      seen.add(moved).add(moved ^ allUp);
    }
    return [{ index, count: seen.size - before }];
  });
}
