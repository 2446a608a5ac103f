import { expect, test } from 'vitest';
import { buildLattice, countSites, defineModel, graphCell, InputError } from '../src/index.js';
import { bond, build, chainCell } from './models.js';

const own = (changes) => ({ lattice: { ...chainCell(bond(0, 0, [1])), ...changes }, size: 4 });
const pair = graphCell('pair', 2, [{ from: 0, to: 1, coupling: 1 }]);

test.each([
  [{ lattice: 'kagome', size: 4 }, /Unknown lattice "kagome".*honeycomb/],
  [{ lattice: 'constructor', size: 4 }, /Unknown lattice/],
  [{ lattice: 'square', size: 4, g: 2 }, /no coupling g.*ladder, bilayer, dimer/],
  [{ lattice: 'square' }, /needs a size/],
  [own({ bonds: [{ ...bond(0, 0, [1]), delta: NaN }] }), /Δ that is not a finite number/],
  ...[0, 0.3, -1, 6.5].map((spin) => [{ lattice: 'square', size: 4, spin }, /1\/2, 1, 3\/2, … up to 6/]),
  [own({ spins: [1, 1] }), /1 site\(s\), but 2 spin/],
  [{ lattice: pair, size: 2 }, /takes no size/],
  [{ lattice: pair, boundary: 'periodic' }, /takes no boundary/],
  [{ lattice: 'bilayer', size: 4, g: NaN }, /not a finite number/],
  [{ lattice: 'square', size: [4, 4, 4] }, /2 direction.*3 entries/],
  [{ lattice: 'square', size: 0 }, /at least 1/],
  [{ lattice: 'square', size: 2.5 }, /whole number/],
  [{ lattice: 'square', size: 4, boundary: 'twisted' }, /periodic or open/],
  [{ ...own({}), g: 1 }, /g cannot be given/],
  [own({ bonds: [bond(0, 0, [0])] }), /joins a site to itself/],
  [own({ bonds: [bond(0, 1, [0])] }), /outside the cell/],
  [own({ bonds: [bond(0, 0, [0.5])] }), /whole numbers of cells/],
  [own({ bonds: [bond(0, 0, [2 ** 32 + 1])] }), /limit is 64 cells/],
  [own({ bonds: [bond(0, 0, [1], 0)] }), /no bond with a coupling other than 0/],
  [own({ vectors: [[0]] }), /not linearly independent/],
  [own({ vectors: [] }), /one to three/],
  [own({ sites: [] }), /at least one site/],
  [own({ sites: [[0, 0]] }), /1 finite coordinates/],
])('refuses %j', (options, message) => {
  expect(() => defineModel(options)).toThrow(InputError);
  expect(() => defineModel(options)).toThrow(message);
});

test('a model survives JSON', () => {
  const model = defineModel({ lattice: 'Honeycomb', size: [2, 3], boundary: ['open', 'periodic'] });
  const lattice = buildLattice(model);
  // The latest layout is remembered, so another has to come between.
  buildLattice(defineModel({ lattice: 'chain', size: 4 }));
  const again = buildLattice(JSON.parse(JSON.stringify(model)));
  expect(again).not.toBe(lattice);
  expect(again).toEqual(lattice);
});

test('a huge model can be described, and is refused before it is laid out', () => {
  expect(countSites(defineModel({ lattice: 'bilayer', size: 1e6 }))).toBe(2e12);
  expect(() => build('bilayer', 1e6)).toThrow(/limits are/);
});

test('spin 1/2 and Δ = 1 leave no trace, so that stored runs are known again', () => {
  const plain = { lattice: 'ladder', size: 4 };
  expect(JSON.stringify(defineModel({ ...plain, spin: 0.5, delta: 1 }))).toBe(
    JSON.stringify(defineModel(plain)),
  );
});
