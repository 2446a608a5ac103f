import { buildLattice, defineModel } from '@magnon/lattice';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { magnetizations } from '../../packages/exact/src/basis.js';
import { lowestLevel, stateOf } from '../../packages/exact/src/lanczos.js';
import { addProduct, buildSector } from '../../packages/exact/src/sector.js';
import { addScaled, dot, scale } from '../../packages/exact/src/vectors.js';
import { momentGap } from '../../packages/fitting/src/gaps/moments.js';
import { signalOf } from '../../packages/fitting/src/gaps/signal.js';

const range = (count) => Array.from({ length: count }, (_, index) => index);

/** The poles of the 16-site chain at k = π, from a Lanczos basis that is long enough for ten digits of G(τ). */
function chainPoles() {
  const sector = buildSector(buildLattice(defineModel({ lattice: 'chain', size: 16 })), 8);
  const start = new Float64Array(sector.states.length).fill(1);
  const ground = lowestLevel(sector, start);
  const state = stateOf(sector, start, ground);
  const signs = Float64Array.from(range(16), (site) => (-1) ** site);
  let vector = magnetizations(sector, signs).map((value, index) => value * state[index]);
  const basis = [];
  const matrix = Matrix.zeros(40, 40);
  for (const column of range(40)) {
    scale(vector, 1 / Math.sqrt(dot(vector, vector)));
    basis.push(vector);
    vector = new Float64Array(vector.length);
    addProduct(sector, basis[column], vector);
    basis.forEach((earlier, row) => {
      const element = dot(earlier, vector);
      matrix.set(row, column, element).set(column, row, element);
      addScaled(vector, -element, earlier);
    });
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  return realEigenvalues.map((value, pole) => [value - ground.energy, eigenvectorMatrix.get(0, pole) ** 2]);
}

/** The mean of e^{−a(1 + x)} P_p(x) over x from −1 to 1: (−1)^p e^{−a} i_p(a), by the series of i_p. */
function legendreMean(degree, a) {
  let term = range(degree).reduce((product, factor) => (-product * a) / (2 * factor + 3), Math.exp(-a));
  let sum = 0;
  for (let index = 1; index < 60; term *= a ** 2 / (2 * index * (2 * (degree + index++) + 1))) sum += term;
  return sum;
}

const STEP = 0.08;
const poles = chainPoles();
const sumOver = (term) => poles.reduce((sum, [energy, weight]) => sum + weight * term(energy), 0);
const times = range(401).map((index) => index * STEP);
const row = times.map((time) => sumOver((energy) => Math.exp(-energy * time)));
const moments = times
  .slice(0, -1)
  .flatMap((time) =>
    range(6).map((degree) =>
      sumOver((energy) => Math.exp(-energy * time) * legendreMean(degree, (energy * STEP) / 2)),
    ),
  );
const signal = signalOf({ times, bins: { rows: [row, row] }, legendre: [moments, moments] });

// The expected values were computed from the exact spectrum by a separate program.
test.each([
  [1, 32, 0.2726637],
  [5, 9.6, 0.2721747],
  [10, 32, 0.2701899],
])('without noise, the moment estimator for n = %d and β_int = %d is %d', (order, betaInt, expected) => {
  const [window] = momentGap(signal, [Math.round(betaInt / STEP)]).moments.windows;
  expect(window.orders[order - 1].mean).toBeCloseTo(expected, 7);
});

test("the extrapolation from the paper's five β_int has its known small bias", () => {
  expect(
    momentGap(
      signal,
      [6, 7.68, 9.6, 19.2, 32].map((betaInt) => Math.round(betaInt / STEP)),
    ).gap.mean,
  ).toBeCloseTo(0.2703, 4);
});

test('the extrapolation from the automatic β_int covers its bias', () => {
  const { mean, systematic } = momentGap(signal).gap;
  expect(Math.abs(mean - 0.2701896823)).toBeLessThan(Math.min(2e-4, 2 * systematic));
});
