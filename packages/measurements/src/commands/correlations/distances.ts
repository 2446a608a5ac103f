import { fourierStages, fourierTransform } from '@magnon/engine';
import { cellCoordinates, type Lattice } from '@magnon/lattice';
import { estimate, named, number, type Fields } from '@magnon/statistics/schema';
import { WAVE_ROUNDING } from '../../shared/estimators/series.js';
import { distanceOf, separationSchema } from './separation.js';
import { estimateOf, type Spectra } from './spectra.js';

/** The equal-time correlations of two sites, without ordering signs, averaged over all such pairs in the lattice. */
export interface DistanceCorrelation extends Fields<typeof distanceCorrelation> {}
export const distanceCorrelation = named<DistanceCorrelation>()({
  ...separationSchema.shape,
  /**
   * The length of the shortest image, in the units of the cell's vectors. On a graph it counts bonds, and is
   * infinite between two pieces.
   */
  distance: number,
  /** ⟨S^z S^z⟩ and ⟨S^x S^x⟩. */
  zz: estimate,
  xx: estimate,
});

/** Offsets run from 0 to L − 1, x fastest, and along an open direction also from 1 − L to −1. */
function offsetsOf({ size }: Lattice['model'], grid: readonly number[]): number[][] {
  const cells = grid.reduce((all, side) => all * side);
  return Array.from({ length: cells }, (_, cell) =>
    cellCoordinates(grid, cell).map((at, axis) => (at < size[axis] ? at : at - grid[axis])),
  ).filter((offset) => offset.every((step, axis) => step > -size[axis]));
}

/** The pairs of cells at an offset. */
const countPairs = ({ size, boundary }: Lattice['model'], offset: readonly number[]): number =>
  size.reduce(
    (all, side, axis) => all * (boundary[axis] === 'open' ? side - Math.abs(offset[axis]) : side),
    1,
  );

/** For each bin, Σ_R S_from(R) S_to(R + offset), by the cell of the offset, then `from`, then `to`. */
function sumsOverPairs(
  spectra: Spectra,
  name: 'zz' | 'xx',
  onProgress: (fraction: number) => void,
): Float64Array[] {
  const { lattice, grid, bins } = spectra;
  const basis = lattice.model.cell.sites.length;
  const cells = grid.reduce((all, side) => all * side);
  const columns = Array.from({ length: cells * basis ** 2 }, (_, entry) => {
    const [to, from, momentum] = cellCoordinates([basis, basis, cells], entry);
    return spectra.columnOf(name, momentum, from, to);
  });
  const stages = fourierStages(grid, basis ** 2);
  // The real plus the imaginary part of a Fourier transform is Hartley's, which is its own inverse.
  const spectrum = new Float64Array(columns.length);
  return bins.rows.map((row, bin) => {
    onProgress(bin / bins.rows.length);
    columns.forEach((column, entry) => (spectrum[entry] = row[column]));
    const { real, imaginary } = fourierTransform(stages, spectrum);
    return real.map((part, entry) => ((part + imaginary[entry]) * lattice.sites) / cells);
  });
}

/** What turning one spin 1/2 does to its product with another. */
const LEAST_CHANGE = 1 / 2;

/** The correlations from each site of a cell to every site of the lattice. */
export function measureDistances(
  spectra: Spectra,
  onProgress: (fraction: number) => void,
): DistanceCorrelation[] {
  const { lattice, grid, samples } = spectra;
  const { model, halves, cells } = lattice;
  const sites = [...model.cell.sites.keys()];
  const sums = (['zz', 'xx'] as const).map((name, at) =>
    sumsOverPairs(spectra, name, (part) => onProgress((at + part) / 2)),
  );
  const [offsets, lengthOf] = [offsetsOf(model, grid), distanceOf(lattice)];
  // Each stage of the engines' transform rounds the largest of the sums.
  const rounding = WAVE_ROUNDING * (1 + fourierStages(grid, 1).length) * cells;
  return sites.flatMap((from) =>
    sites.flatMap((to) =>
      offsets.map((offset) => {
        const entry = (spectra.cellAt(offset) * sites.length + from) * sites.length + to;
        const pairs = countPairs(model, offset);
        // What was never seen is not known to be absent, as the triplet of a cold dimer. Only (S^z)² = 1/4 is certain.
        const isFixed = from === to && halves[from] === 1 && !offset.some(Boolean);
        const oneEvent = isFixed ? 0 : LEAST_CHANGE / samples;
        const leastError = Math.max(oneEvent, (rounding * halves[from] * halves[to]) / 4) / pairs;
        const [zz, xx] = sums.map((ofBins) =>
          estimateOf(
            spectra,
            ofBins.map((bin) => bin[entry] / pairs),
            leastError,
          ),
        );
        return { from, to, offset, distance: lengthOf({ from, to, offset }), zz, xx };
      }),
    ),
  );
}
