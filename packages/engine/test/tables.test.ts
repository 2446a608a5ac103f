import { defineModel, graphCell, InputError } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { buildTables, chainShape, ensembleKey } from '../src/index.js';

const shiftedEnergyBound = (model) => chainShape(model).shiftedEnergy;

const thermal = (options, beta = 1) => ({
  kind: 'thermal',
  model: defineModel(options),
  beta,
  measure: 'all',
});

test('a class of bonds is drawn in proportion to its total coupling', () => {
  const { bonds } = buildTables(thermal({ lattice: 'bilayer', size: 4, g: 2.5 }));
  expect([...bonds.classSize]).toEqual([64, 16]);
  expect(bonds.classStart[1] / 2 ** 32).toBeCloseTo(64 / (64 + 2.5 * 16), 9);
});

test('the bound on the shifted energy holds for a dimer, and for the 4×4 lattice', () => {
  expect(
    shiftedEnergyBound(defineModel({ lattice: 'chain', size: 2, boundary: 'open' })),
  ).toBeGreaterThanOrEqual(1);
  expect(shiftedEnergyBound(defineModel({ lattice: 'chain', size: 2 }))).toBe(2);
  // Σ J/4 − E0, with E0 = −0.7017802 per site from exact diagonalization.
  expect(shiftedEnergyBound(defineModel({ lattice: 'square', size: 4 }))).toBeGreaterThan(8 + 16 * 0.7017802);
});

test('a β at which windings could leave their 16 bits is refused', () => {
  expect(() => buildTables(thermal({ lattice: 'chain', size: 2 }, 1e8))).toThrow(/β is limited/);
});

test.each([0, -1, NaN, Infinity])('β = %d is refused', (beta) => {
  expect(() => buildTables(thermal({ lattice: 'chain', size: 4 }, beta))).toThrow(InputError);
});

test('the key of the random streams follows the physics, and not what is measured', () => {
  const task = thermal({ lattice: 'ladder', size: 4, g: 2 });
  const spec = { task, seed: 1, chains: 1 };
  const others = [
    { ...spec, seed: 2 },
    { ...spec, label: 'pilot' },
    { ...spec, task: { ...task, beta: 2 } },
    { ...spec, task: thermal({ lattice: 'ladder', size: 4, g: 3 }) },
  ];
  expect(new Set([spec, ...others].map(ensembleKey)).size).toBe(5);
  expect(ensembleKey({ ...spec, chains: 9, task: { ...task, measure: 'winding' } })).toBe(ensembleKey(spec));
});

test('with many couplings, a bond and its aliases are drawn in proportion to its weight', () => {
  const couplings = Array.from({ length: 300 }, (_, bond) => 0.01 + bond ** 2);
  const edges = couplings.map((coupling, from) => ({ from, to: from + 1, coupling }));
  const { aliases } = buildTables(thermal({ lattice: graphCell('line', 301, edges) })).bonds;
  const shares = couplings.map(() => 0);
  for (let bond = 0; bond < 300; bond++) {
    shares[bond] += aliases[2 * bond] / 2 ** 32 / 300;
    shares[aliases[2 * bond + 1]] += (1 - aliases[2 * bond] / 2 ** 32) / 300;
  }
  const total = couplings.reduce((sum, coupling) => sum + coupling);
  shares.forEach((share, bond) => expect(share).toBeCloseTo(couplings[bond] / total, 9));
});
