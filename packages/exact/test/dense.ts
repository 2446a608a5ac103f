// The textbook route, which shares nothing with the package: whole matrices, all eigenvectors and Lehmann sums.
import { longestWave, momentumWave } from '@magnon/lattice';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

const SAME_LEVEL = 1e-9;

/** H with the true signs of its couplings, its first two derivatives by the twist, and M_x. */
function matricesOf({ halves, bonds, sublattice }) {
  const states = [...halves].reduce(
    (partial, twice) =>
      partial.flatMap((state) =>
        Array.from({ length: twice + 1 }, (_, step) => [...state, step - twice / 2]),
      ),
    [[]],
  );
  const indices = new Map(states.map((state, index) => [state.join(), index]));
  const matrices = [0, 1, 2].map(() => Matrix.zeros(states.length, states.length));
  const add = (matrix, row, column, value) => matrix.set(row, column, matrix.get(row, column) + value);
  const ladder = (site, m, step) => Math.sqrt((halves[site] / 2) * (halves[site] / 2 + 1) - m * (m + step));
  const orderX = Matrix.zeros(states.length, states.length);
  states.forEach((state, column) => {
    state.forEach((m, site) => {
      for (const step of [1, -1]) {
        const row = indices.get(state.with(site, m + step).join());
        if (row !== undefined) add(orderX, row, column, (sublattice[site] * ladder(site, m, step)) / 2);
      }
    });
    bonds.coupling.forEach((coupling, bond) => {
      const [i, j] = [bonds.first[bond], bonds.second[bond]];
      add(matrices[0], column, column, coupling * bonds.delta[bond] * state[i] * state[j]);
      for (const step of [1, -1]) {
        const row = indices.get(
          state
            .with(i, state[i] + step)
            .with(j, state[j] - step)
            .join(),
        );
        if (row === undefined) continue;
        const element = (coupling / 2) * ladder(i, state[i], step) * ladder(j, state[j], -step);
        matrices.forEach((matrix, order) =>
          add(matrix, row, column, element * (step * bonds.crossing[0][bond]) ** order),
        );
      }
    });
  });
  return { states, matrices, orderX };
}

export function diagonalize(lattice) {
  const { sites } = lattice;
  const { states, matrices, orderX } = matricesOf(lattice);
  const { realEigenvalues, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(matrices[0], {
    assumeSymmetric: true,
  });
  const lowest = Math.min(...realEigenvalues);
  const levels = realEigenvalues.map((level) => level - lowest);
  const sum = (term) => levels.reduce((total, _, index) => total + term(index), 0);
  const inEigenbasis = (matrix) => vectors.transpose().mmul(matrix).mmul(vectors).to2DArray();
  const fieldOf = (amplitudes) =>
    inEigenbasis(
      Matrix.diag(states.map((state) => state.reduce((all, m, site) => all + m * amplitudes[site], 0))),
    );
  const waveOf = (phases) => [Math.cos, Math.sin].map((part) => fieldOf(phases.map(part)));
  const squared = (parts, m, n) => parts.reduce((total, part) => total + part[m][n] * part[n][m], 0);
  const mean = (beta, term) => sum(term) / sum((m) => Math.exp(-beta * levels[m]));
  const lehmann = (parts, beta, kernel) =>
    mean(beta, (m) => sum((n) => squared(parts, m, n) * kernel(levels[m], levels[n])));
  const correlation = (parts, beta, time) =>
    lehmann(parts, beta, (from, to) => Math.exp(-(beta - time) * from - time * to));
  const response = (parts, beta) =>
    lehmann(parts, beta, (from, to) => {
      const apart = Math.abs(to - from);
      return Math.exp(-beta * Math.min(from, to)) * (apart === 0 ? beta : -Math.expm1(-beta * apart) / apart);
    });
  return {
    energy: lowest / sites,
    degeneracy: levels.filter((level) => level < SAME_LEVEL).length,
    thermal(beta) {
      const average = (value) => mean(beta, (m) => value(m) * Math.exp(-beta * levels[m]));
      const energy = average((m) => levels[m]);
      const [current, kinetic] = matrices.slice(1).map(inEigenbasis);
      const squaredX = inEigenbasis(orderX.mmul(orderX));
      const second = average((m) => squaredX[m][m]);
      return {
        structureFactorX: second / sites,
        binderRatio: correlation([squaredX], beta, 0) / second ** 2,
        energy: (lowest + energy) / sites,
        specificHeat: (beta ** 2 * average((m) => (levels[m] - energy) ** 2)) / sites,
        susceptibility: response([fieldOf(new Array(sites).fill(1))], beta) / sites,
        susceptibilityQ: response(waveOf(longestWave(lattice, 0)), beta) / sites,
        structureFactor: correlation([fieldOf(lattice.sublattice)], beta, 0) / sites,
        windingX2: beta * (response([current], beta) - average((m) => kinetic[m][m])),
      };
    },
    correlator(momentum, beta, times) {
      const parts = waveOf(momentumWave(lattice, momentum));
      return times.map((time) => correlation(parts, beta, time) / sites);
    },
    gap(momentum) {
      const parts = waveOf(momentumWave(lattice, momentum));
      const weights = levels.map((_, n) => squared(parts, levels.indexOf(0), n) / sites);
      const structureFactor = sum((n) => weights[n]);
      const gap = Math.min(...levels.filter((_, n) => weights[n] > 1e-12 * structureFactor));
      const inLowest = sum((n) => (Math.abs(levels[n] - gap) < SAME_LEVEL ? weights[n] : 0));
      return { gap, structureFactor, lowestWeight: inLowest / structureFactor };
    },
  };
}
