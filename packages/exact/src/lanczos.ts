import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addProduct, type Sector } from './sector.js';
import { addScaled, dot, scale } from './vectors.js';

/** Rounding leaks a little of the start vector into other symmetry sectors. Levels this faint are not counted. */
const SMALLEST_WEIGHT = 1e-12;
/** A level has converged when |Hψ − Eψ| is this part of the sector's unit. */
const TOLERANCE = 1e-12;
const MAX_STEPS = 600;
/** Convergence is tested whenever the number of steps has grown by this factor. */
const CHECK_GROWTH = 1.06;

export interface Level {
  readonly energy: number;
  /** The level's share of the start vector's squared norm. */
  readonly weight: number;
  /** The eigenvector in the Lanczos basis. */
  readonly coefficients: readonly number[];
}

/** The Lanczos vectors, with the diagonal and the next off-diagonal element of H. Each lasts until the next. */
function* lanczosBasis(sector: Sector, start: Float64Array) {
  let current = start.slice();
  let other = new Float64Array(start.length);
  for (let offDiagonal = Math.sqrt(dot(start, start)); ; [current, other] = [other, current]) {
    scale(current, 1 / offDiagonal);
    scale(other, -offDiagonal);
    addProduct(sector, current, other);
    const diagonal = dot(current, other);
    addScaled(other, -diagonal, current);
    offDiagonal = Math.sqrt(dot(other, other));
    yield { vector: current, diagonal, offDiagonal };
  }
}

/** The lowest level of H that has more than `least` of the weight of `start`. */
export function lowestLevel(sector: Sector, start: Float64Array, least = SMALLEST_WEIGHT): Level {
  const { unit } = sector;
  const elements: { diagonal: number; offDiagonal: number }[] = [];
  let nextCheck = 1;
  for (const { diagonal, offDiagonal } of lanczosBasis(sector, start)) {
    const steps = elements.push({ diagonal: diagonal / unit, offDiagonal: offDiagonal / unit });
    if (steps < nextCheck && offDiagonal > Math.sqrt(TOLERANCE) * unit) continue;
    const level = lowestRitzLevel(elements, least);
    if (Math.abs(offDiagonal * level.coefficients[steps - 1]) < TOLERANCE * unit) {
      return { ...level, energy: level.energy * unit };
    }
    if (steps > MAX_STEPS) break;
    nextCheck = steps * CHECK_GROWTH;
  }
  throw new Error(
    `The Lanczos iteration did not converge in ${MAX_STEPS} steps: the lowest levels lie too close together.`,
  );
}

function lowestRitzLevel(
  elements: readonly { diagonal: number; offDiagonal: number }[],
  least: number,
): Level {
  const matrix = Matrix.diag(elements.map(({ diagonal }) => diagonal));
  elements.slice(0, -1).forEach(({ offDiagonal }, row) => {
    matrix.set(row, row + 1, offDiagonal).set(row + 1, row, offDiagonal);
  });
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  const lowest = eigenvectorMatrix.getRow(0).findIndex((overlap) => overlap ** 2 > least);
  const coefficients = eigenvectorMatrix.getColumn(lowest);
  return { energy: realEigenvalues[lowest], weight: coefficients[0] ** 2, coefficients };
}

/** A level's normalised state. Repeating the iteration saves storing its basis. */
export function stateOf(sector: Sector, start: Float64Array, { coefficients }: Level): Float64Array {
  const state = new Float64Array(start.length);
  let step = 0;
  for (const { vector } of lanczosBasis(sector, start)) {
    addScaled(state, coefficients[step++], vector);
    if (step === coefficients.length) break;
  }
  scale(state, 1 / Math.sqrt(dot(state, state)));
  return state;
}
