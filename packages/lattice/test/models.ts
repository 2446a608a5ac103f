import fc from 'fast-check';
import { buildLattice, defineModel } from '../src/index.js';

export const build = (lattice, size, more = {}) => buildLattice(defineModel({ lattice, size, ...more }));

export const bond = (from, to, offset, coupling = 1) => ({ from, to, offset, coupling });

export const chainCell = (...bonds) => ({ name: 'own', vectors: [[1]], sites: [[0]], bonds });

export const forAll = (arbitraries, check) => fc.assert(fc.property(...arbitraries, check), { seed: 1 });

const DIMENSIONS = { chain: 1, ladder: 1, square: 2, bilayer: 2, cubic: 3, honeycomb: 2, dimer: 2 };

/** Built-in lattices with even, unequal sides. */
export const builtinLattices = (boundaries = ['periodic', 'open']) =>
  fc.constantFrom(...Object.keys(DIMENSIONS)).chain((name) => {
    const each = (...values) =>
      fc.array(fc.constantFrom(...values), { minLength: DIMENSIONS[name], maxLength: DIMENSIONS[name] });
    const g = ['ladder', 'bilayer', 'dimer'].includes(name)
      ? fc.constantFrom(0, 1, 2.5)
      : fc.constant(undefined);
    return fc
      .tuple(each(2, 4, 6), each(...boundaries), g)
      .map(([size, boundary, g]) => build(name, size, { boundary, g }));
  });

/** Two-dimensional models with arbitrary bonds, most of which are frustrated. */
export const arbitraryModels = fc.integer({ min: 1, max: 3 }).chain((basis) => {
  const site = fc.nat(basis - 1);
  const pair = (arbitrary) => fc.tuple(arbitrary, arbitrary);
  const bonds = fc
    .tuple(site, site, pair(fc.integer({ min: -2, max: 2 })), fc.constantFrom(0.5, 1))
    .filter(([from, to, offset]) => from !== to || offset.some(Boolean))
    .map((entries) => bond(...entries));
  return fc
    .tuple(fc.array(bonds, { minLength: 1, maxLength: 3 }), pair(fc.integer({ min: 1, max: 4 })))
    .map(([bonds, size]) => {
      const sites = Array.from({ length: basis }, (_, index) => [index / basis, 0]);
      const vectors = [[1, 0], [0, 1]]; // prettier-ignore
      return defineModel({ lattice: { name: 'own', vectors, sites, bonds }, size });
    });
});

export const bondsOf = ({ bonds }) =>
  Array.from(bonds.coupling, (coupling, index) => ({
    first: bonds.first[index],
    second: bonds.second[index],
    crossing: bonds.crossing.map((values) => values[index]),
    coupling,
  }));
