import { expect, test } from 'vitest';
import { buildLattice, cellCoordinates, countSites, neighbourLists } from '../src/index.js';
import { arbitraryModels, bond, bondsOf, build, builtinLattices, chainCell, forAll } from './models.js';

test.each([
  ['chain', 6, {}, 6, 2, 6, [6], [0]],
  ['ladder', 6, { g: 0.5 }, 12, 3, 15, [6], [0]],
  ['square', 4, {}, 16, 4, 32, [4, 4], [0, 1]],
  ['square', [4, 2], {}, 8, 4, 16, [4, 2], [0]],
  ['bilayer', 4, { g: 2.5 }, 32, 5, 104, [4, 4], [0, 1]],
  ['cubic', 4, {}, 64, 6, 192, [4, 4, 4], [0, 1, 2]],
  ['cubic', [4, 2, 4], {}, 32, 6, 96, [4, 2, 4], [0, 2]],
  ['honeycomb', 3, {}, 18, 3, 27, [4.5, 4.5], [0, 1]],
  ['dimer', [2, 4], { g: 2 }, 16, 4, 40, [4, 4], [0]],
])('%s of size %j', (name, size, more, sites, neighbours, totalCoupling, lengths, equivalentDirections) => {
  const lattice = build(name, size, more);
  expect(lattice).toMatchObject({ sites, totalCoupling, lengths, equivalentDirections, balanced: true });
  const { start } = neighbourLists(sites, lattice.bonds);
  expect([...start]).toEqual(Array.from({ length: sites + 1 }, (_, site) => site * neighbours));
});

test('the order of sites and bonds, on which stored snapshots rely', () => {
  const listed = bondsOf(build('ladder', 2, { g: 3 })).map((b) => [
    b.first,
    b.second,
    ...b.crossing,
    b.coupling,
  ]);
  // prettier-ignore
  expect(listed).toEqual([[0, 2, 0, 1], [3, 1, 0, 1], [0, 1, 0, 3], [0, 2, -1, 1], [3, 1, 1, 1], [3, 2, 0, 3]]);
});

test('open boundaries drop the bonds that cross them, and allow odd sizes', () => {
  expect(build('square', 3, { boundary: 'open' })).toMatchObject({ bonds: { count: 12 }, balanced: false });
  expect(build('square', [4, 3], { boundary: ['periodic', 'open'] })).toMatchObject({
    bonds: { count: 20 },
    balanced: true,
    equivalentDirections: [0],
  });
  expect(() => build('chain', 1, { boundary: 'open' })).toThrow(/no bonds/);
});

test('unequal couplings make directions inequivalent', () => {
  const cell = { ...build('square', 4).model.cell, bonds: [bond(0, 0, [1, 0]), bond(0, 0, [0, 1], 0.9)] };
  expect(build(cell, 4).equivalentDirections).toEqual([0]);
});

test('a zero coupling is no bond: it neither frustrates nor sets the unit of length', () => {
  const plain = build(chainCell(bond(0, 0, [3])), 8);
  const padded = build(chainCell(bond(0, 0, [3]), bond(0, 0, [2], 0), bond(0, 0, [0], 0)), 8);
  expect({ ...padded, model: undefined }).toEqual({ ...plain, model: undefined });
  expect(build('bilayer', 4, { g: 0 }).sublattice).toEqual(build('bilayer', 4, { g: 1 }).sublattice);
});

test('a frustrated lattice is refused with its odd cycle', () => {
  expect(() => build('chain', 5)).toThrow(
    /\(0\) – \(1\) – \(2\) – \(3\) – \(4\) – \(0\) of 5 bonds.*even sizes/,
  );
  expect(() => build('square', [1001, 2])).toThrow(/ … .* of 1001 bonds/);
  expect(() => build(chainCell(bond(0, 0, [1]), bond(0, 0, [2])), 8)).toThrow(/of 3 bonds\. magnon exact/);
  expect(() => build('square', [4, 1])).toThrow(/to itself/);
});

test('bonds run from the + sublattice to the −, and across the boundary span one bond length', () => {
  forAll([builtinLattices()], (lattice) => {
    const { cell, size } = lattice.model;
    const position = (site, crossing) =>
      cellCoordinates(size, Math.floor(site / cell.sites.length)).reduce(
        (point, steps, axis) =>
          point.map(
            (value, i) => value + (steps + (crossing[axis] ?? 0) * size[axis]) * cell.vectors[axis][i],
          ),
        cell.sites[site % cell.sites.length],
      );
    for (const { first, second, crossing } of bondsOf(lattice)) {
      expect([lattice.sublattice[first], lattice.sublattice[second]]).toEqual([1, -1]);
      const [from, to] = [position(first, []), position(second, crossing)];
      expect(Math.hypot(...to.map((value, i) => value - from[i]))).toBeCloseTo(1, 12);
    }
  });
});

/** By another route than the package's search: a graph is bipartite if no site is joined to its copy in the double cover. */
function isBipartite(model) {
  const { cell, size } = model;
  const sites = countSites(model);
  const parent = Array.from({ length: 2 * sites }, (_, index) => index);
  const root = (node) => (parent[node] === node ? node : root(parent[node]));
  const number = (x, y, site) =>
    (((y + 2 * size[1]) % size[1]) * size[0] + ((x + 2 * size[0]) % size[0])) * cell.sites.length + site;
  for (let index = 0; index < size[0] * size[1]; index++) {
    const [x, y] = cellCoordinates(size, index);
    for (const { from, to, offset } of cell.bonds) {
      const [here, there] = [number(x, y, from), number(x + offset[0], y + offset[1], to)];
      parent[root(here)] = root(there + sites);
      parent[root(here + sites)] = root(there);
    }
  }
  return parent.slice(sites).every((_, site) => root(site) !== root(site + sites));
}

test('exactly the bipartite cells are accepted', () => {
  const outcomes = new Set();
  forAll([arbitraryModels], (model) => {
    outcomes.add(isBipartite(model));
    if (!isBipartite(model)) {
      expect(() => buildLattice(model)).toThrow(/odd cycle|to itself/);
      return;
    }
    const lattice = buildLattice(model);
    expect(lattice.bonds.count).toBe(lattice.cells * model.cell.bonds.length);
    for (const { first, second } of bondsOf(lattice)) {
      expect(lattice.sublattice[first] - lattice.sublattice[second]).toBe(2);
    }
  });
  expect(outcomes.size).toBe(2);
});
