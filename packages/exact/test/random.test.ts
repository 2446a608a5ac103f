import { buildAnyLattice, defineModel, graphCell, InputError, validateMomentum } from '@magnon/lattice';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactCorrelators, exactGroundState, exactThermal } from '../src/index.js';
import { diagonalize } from './dense.js';

const MOST_STATES = 72;

const oneOf = fc.constantFrom;
const index = fc.nat(11);
const bond = fc.record({
  from: index,
  to: index,
  offset: fc.tuple(oneOf(0, 1, 2)),
  coupling: oneOf(1, -1, 0.6, -1.7),
  delta: oneOf(1, -1, 0, 0.5, -0.8, 2, -3),
});

/** A graph or a ring of cells, and a momentum if it has any, unless the draw is too large or no valid model. */
function caseOf({ spins, bonds: drawn, size, delta, k, staggered }) {
  if (spins.reduce((states, spin) => states * (2 * spin + 1), 1) ** size > MOST_STATES) return undefined;
  const bonds = drawn.map((each) => ({
    ...each,
    from: each.from % spins.length,
    to: each.to % spins.length,
  }));
  const cell =
    size === 1
      ? graphCell(
          'graph',
          spins.length,
          bonds.filter(({ from, to }) => from !== to),
        )
      : { name: 'ring', vectors: [[1]], sites: spins.map((_, site) => [site / spins.length]), bonds };
  try {
    const lattice = buildAnyLattice(defineModel({ lattice: { ...cell, spins }, size, delta }));
    if (size === 1 && lattice.frustratedCycle) return { lattice };
    const momentum = { k: [k % size], staggered };
    validateMomentum(lattice, momentum);
    return { lattice, momentum };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const cases = (size, sites, bonds) =>
  fc
    .record({
      spins: fc.array(oneOf(0.5, 0.5, 1, 1.5, 2), sites),
      bonds: fc.array(bond, bonds),
      size,
      delta: oneOf(undefined, undefined, 1, -1),
      k: index,
      staggered: fc.boolean(),
    })
    .map(caseOf)
    .filter(Boolean);

const close = (value) => expect.closeTo(value, Math.abs(value) > 100 ? 6 : 8);
const allClose = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, close(value)]));

test.each([
  ['graphs', cases(oneOf(1), { minLength: 2, maxLength: 5 }, { minLength: 3, maxLength: 7 })],
  ['rings', cases(oneOf(2, 3, 4, 5, 6), { minLength: 1, maxLength: 3 }, { minLength: 1, maxLength: 3 })],
])('random %s of any spins, signs and Δ match a dense diagonalization', (_, drawn) => {
  const kinds = new Set();
  const property = fc.property(drawn, oneOf(0.3, 2, 25), ({ lattice, momentum }, beta) => {
    const { model } = lattice;
    const dense = diagonalize(lattice);
    expect(exactGroundState(model).energy).toEqual(close(dense.energy));
    const thermal = dense.thermal(beta);
    // With no ordering signs, M_x is the uniform one. It vanishes in a singlet, and leaves a ratio of rounding errors.
    if (thermal.structureFactorX < 0.01) delete thermal.binderRatio;
    expect(exactThermal(model, [beta])[0]).toMatchObject(allClose(thermal));
    kinds.add(lattice.frustratedCycle ? 'frustrated' : lattice.hasEasyAxis ? 'easy axis' : 'plain');
    if (!momentum) return;
    const [{ times, means }] = exactCorrelators(model, beta, [momentum]);
    expect(means).toEqual(dense.correlator(momentum, beta, times).map(close));
    const solve = () => exactGroundState(model, [momentum]).gaps[0];
    const expected = dense.gap(momentum);
    if (dense.degeneracy > 1) expect(solve).toThrow(/degenerate/);
    else if (expected.structureFactor < 1e-16) expect(solve).toThrow(/no weight/);
    else expect(solve()).toEqual(allClose(expected));
  });
  fc.assert(property, { seed: 14, numRuns: 80 });
  expect(kinds.size).toBe(3);
});
