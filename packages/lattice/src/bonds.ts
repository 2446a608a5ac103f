import type { CellBond } from './cell.js';
import { cellCoordinates, wrap } from './geometry.js';
import { countCells, type Model } from './model.js';

/** The bonds of a finite lattice, one array per property. */
export interface Bonds {
  readonly count: number;
  readonly first: Uint32Array;
  readonly second: Uint32Array;
  readonly coupling: Float64Array;
  /** For each direction: the signed number of times that going from `first` to `second` crosses the boundary. */
  readonly crossing: readonly Int32Array[];
}

/** Repeats bonds of the cell over the lattice. Site s of cell c is site number c × (sites per cell) + s. */
export function tileBonds(model: Model, cellBonds: readonly CellBond[]): Bonds {
  const { size, boundary } = model;
  const basis = model.cell.sites.length;
  const cells = countCells(model);
  const most = cells * cellBonds.length;
  const first = new Uint32Array(most);
  const second = new Uint32Array(most);
  const coupling = new Float64Array(most);
  const crossing = size.map(() => new Int32Array(most));
  let count = 0;
  for (let cell = 0; cell < cells; cell++) {
    const coordinates = cellCoordinates(size, cell);
    for (const bond of cellBonds) {
      let target = 0;
      let inside = true;
      for (let axis = size.length - 1; axis >= 0; axis--) {
        const reached = coordinates[axis] + bond.offset[axis];
        crossing[axis][count] = Math.floor(reached / size[axis]);
        inside &&= boundary[axis] === 'periodic' || crossing[axis][count] === 0;
        target = target * size[axis] + wrap(reached, size[axis]);
      }
      if (!inside) continue;
      first[count] = cell * basis + bond.from;
      second[count] = target * basis + bond.to;
      coupling[count++] = bond.coupling;
    }
  }
  return {
    count,
    first: first.subarray(0, count),
    second: second.subarray(0, count),
    coupling: coupling.subarray(0, count),
    crossing: crossing.map((values) => values.subarray(0, count)),
  };
}

/** Turns bonds round, in place, so that each starts on the sublattice of sign +1. */
export function orientBonds({ count, first, second, crossing }: Bonds, sublattice: Int8Array): void {
  for (let bond = 0; bond < count; bond++) {
    if (sublattice[first[bond]] > 0) continue;
    [first[bond], second[bond]] = [second[bond], first[bond]];
    for (const values of crossing) values[bond] = -values[bond];
  }
}

/** Each site's neighbours: those of site s are `sites[start[s]]` up to `sites[start[s + 1]]`. */
export function neighbourLists(sites: number, bonds: Bonds): { start: Uint32Array; sites: Uint32Array } {
  const start = new Uint32Array(sites + 1);
  for (const ends of [bonds.first, bonds.second]) for (const site of ends) start[site + 1]++;
  for (let site = 0; site < sites; site++) start[site + 1] += start[site];
  const next = start.slice();
  const list = new Uint32Array(2 * bonds.count);
  for (let bond = 0; bond < bonds.count; bond++) {
    list[next[bonds.first[bond]]++] = bonds.second[bond];
    list[next[bonds.second[bond]]++] = bonds.first[bond];
  }
  return { start, sites: list };
}
