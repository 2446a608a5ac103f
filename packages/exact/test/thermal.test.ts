import { buildLattice, defineModel, InputError, longestWave } from '@magnon/lattice';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import reference from '../../../tests/data/exact.json';
import { exactGroundState, exactThermal } from '../src/index.js';

const expectClose = (found, expected, tolerance = 1e-8) => {
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(found[name] - value), name).toBeLessThan(tolerance);
  }
};

// tools/check-exact.ts runs the lattices of 16 sites too.
test.each(reference.thermal.filter(({ size }) => size.length === 1 && size[0] <= 8))(
  'the $lattice of size $size matches the reference values, and its windings cross at β*',
  (entry) => {
    const found = exactThermal(defineModel(entry), [entry.betaStar, ...entry.points.map(({ beta }) => beta)]);
    expectClose(found[0], { windingDifference: 0 });
    entry.points.forEach((point, index) => expectClose({ ...found[index + 1], beta: point.beta }, point));
  },
);

test('a ring of two sites has the closed forms of a doubled bond', () => {
  const beta = 0.7;
  const partition = Math.exp(1.5 * beta) + 3 * Math.exp(-beta / 2);
  // The twist turns the off-diagonal element 1 into cosh(φ/2).
  const windingX2 = (beta * Math.exp(beta / 2) * Math.sinh(beta)) / 2 / partition;
  expectClose(exactThermal(defineModel({ lattice: 'chain', size: 2 }), [beta])[0], {
    energy: (0.75 * (Math.exp(-beta / 2) - Math.exp(1.5 * beta))) / partition,
    windingTau2: (2 * Math.exp(-beta / 2)) / partition,
    windingX2,
    stiffness: (2 * windingX2) / beta,
  });
});

/** The textbook route: all eigenvectors, and the Lehmann sum for χ(q). */
function byDiagonalization(model, beta) {
  const lattice = buildLattice(model);
  const { bonds, sites } = lattice;
  const states = [...Array(2 ** sites).keys()];
  const matrix = Matrix.zeros(states.length, states.length);
  const add = (row, column, value) => matrix.set(row, column, matrix.get(row, column) + value);
  for (const state of states) {
    bonds.coupling.forEach((coupling, bond) => {
      const pair = (1 << bonds.first[bond]) | (1 << bonds.second[bond]);
      const parallel = [0, pair].includes(state & pair);
      add(state, state, parallel ? coupling / 4 : -coupling / 4);
      if (!parallel) add(state, state ^ pair, coupling / 2);
    });
  }
  const { realEigenvalues: levels, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(matrix);
  const weights = levels.map((level) => Math.exp(-beta * level));
  const sum = (term) => states.reduce((total, index) => total + term(index), 0);
  const response = (part) => {
    const field = states.map((state) =>
      longestWave(lattice, 0).reduce(
        (total, phase, site) => total + part(phase) * (((state >> site) & 1) - 0.5),
        0,
      ),
    );
    const elements = vectors.transpose().mmul(Matrix.diag(field)).mmul(vectors);
    const kernel = (m, n) =>
      Math.abs(levels[m] - levels[n]) < 1e-7
        ? beta * weights[m]
        : (weights[m] - weights[n]) / (levels[n] - levels[m]);
    return sum((m) => sum((n) => elements.get(m, n) ** 2 * kernel(m, n)));
  };
  const norm = sites * sum((index) => weights[index]);
  return {
    energy: sum((index) => levels[index] * weights[index]) / norm,
    susceptibilityQ: (response(Math.cos) + response(Math.sin)) / norm,
  };
}

test.each([
  { lattice: 'chain', size: 5, boundary: 'open' },
  { lattice: 'honeycomb', size: [3, 1] },
  { lattice: 'square', size: [3, 2], boundary: ['open', 'periodic'] },
  { lattice: 'ladder', size: 2, g: 0 },
])('%j matches a full diagonalization', (options) => {
  const model = defineModel(options);
  expectClose(exactThermal(model, [1.7])[0], byDiagonalization(model, 1.7));
});

test('the extremes of β give free spins and the ground state', () => {
  const model = defineModel({ lattice: 'chain', size: 8 });
  const [hot, cool, cold] = exactThermal(model, [1e-9, 100, 1250]);
  expectClose(hot, { energy: 0, structureFactor: 0.25, windingTau2: 2, windingX2: 0 });
  const { energy, gaps } = exactGroundState(model, [{ k: [4], staggered: false }]);
  const { structureFactor } = gaps[0];
  expectClose(cold, { energy, structureFactor, specificHeat: 0, susceptibility: 0 });
  expectClose(cold, { susceptibilityQ: cool.susceptibilityQ });
  expectClose(exactThermal(model, [1e-300])[0], { energy: 0, windingTau2: 2 });
});

test.each([
  [{ lattice: 'square', size: 1000 }, 1, /1000000 sites.*limited to 16/],
  [{ lattice: 'chain', size: 8 }, 2000, /β ≤ 1250/],
  [{ lattice: 'chain', size: 8 }, NaN, /must be positive/],
  [{ lattice: 'square', size: 4, boundary: 'open' }, 50, /operations/],
])('refuses %j at β = %d', (options, beta, message) => {
  expect(() => exactThermal(defineModel(options), [beta])).toThrow(InputError);
  expect(() => exactThermal(defineModel(options), [beta])).toThrow(message);
});
