import { cellCoordinates, cellNumber, type Model } from '@magnon/lattice';
import { radicesOf } from './fourier.js';

// The correlations between all sites are kept as cross-spectra. With F_a(k) the transform over the cells of a field on
// their site a, and N the number of sites, C_ab(k) = F_a*(k) F_b(k)/N. Since C_ab(−k) and C_ba(k) are both its
// conjugate, the real numbers Re C_ab(k) + Im C_ab(k) for a ≤ b hold all of it, and for a = b half the zone does. Each
// of those is a term. Stored bins know a term by its position, so their order must stay.

/** The columns of a term, in order: the spectra of S^z and of S^x at equal times, and χ/β, that of S^z averaged over τ. */
export const spectrumNames = ['zz', 'xx', 'susceptibility'] as const;

/** The sizes of a model's spectra, from arithmetic alone. */
export interface SpectrumShape {
  /** The cells in each direction. An open one is doubled by empty cells, so that no distance wraps around. */
  readonly grid: readonly number[];
  /** The sites of the grid, empty ones included. */
  readonly points: number;
  readonly terms: number;
  /** The radix of each stage of the transform. */
  readonly radices: readonly number[];
}

/** A run keeps some hundreds of bins, and each of their sums takes about 30 bytes. */
const MOST_TERMS = 33_000;

const product = (values: readonly number[]): number => values.reduce((all, value) => all * value, 1);

/** The sizes of a model's spectra. */
export function spectrumShape({ cell, size, boundary }: Model): SpectrumShape {
  const grid = size.map((side, axis) => (boundary[axis] === 'open' && side > 1 ? 2 * side : side));
  const [cells, basis] = [product(grid), cell.sites.length];
  const ownMirrors = product(grid.map((side) => 2 - (side % 2)));
  const terms = (basis * (basis * cells + ownMirrors)) / 2;
  return { grid, points: basis * cells, terms, radices: grid.flatMap(radicesOf) };
}

/** Why a model's correlations cannot be kept, if they are too many. */
export function spectrumFault(model: Model): string | undefined {
  const { terms } = spectrumShape(model);
  if (terms <= MOST_TERMS) return undefined;
  return (
    `This model has ${terms} different pairs of sites, and correlations are limited to ${MOST_TERMS}. That allows ` +
    'a graph of 256 sites, a square lattice of L = 256, a bilayer of L = 128 or a cubic lattice of L = 40. ' +
    'An open direction counts twice.'
  );
}

/** One real number of a spectrum. Momenta are numbered as the cells of the grid are. */
export interface SpectrumTerm {
  readonly momentum: number;
  /** The number of −k. */
  readonly mirror: number;
  /** Two sites of the cell, with `from` ≤ `to`. */
  readonly from: number;
  readonly to: number;
}

/** The terms of a model's spectra, in the order of their columns. */
export function spectrumTerms(model: Model): SpectrumTerm[] {
  const { grid } = spectrumShape(model);
  const basis = model.cell.sites.length;
  const terms = [];
  for (let momentum = 0; momentum < product(grid); momentum++) {
    const opposite = cellCoordinates(grid, momentum).map((k) => -k);
    const mirror = cellNumber(grid, opposite);
    for (let from = 0; from < basis; from++) {
      for (let to = momentum <= mirror ? from : from + 1; to < basis; to++)
        terms.push({ momentum, mirror, from, to });
    }
  }
  return terms;
}
