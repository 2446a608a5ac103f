import { cellCoordinates, type Lattice } from '@magnon/lattice';
import { fourierStages, type FourierStage } from '../fourier.js';
import { spectrumShape, spectrumTerms } from '../spectra.js';
import type { ThermalTask } from '../task.js';
import { spectrumColumn } from '../thermal-columns.js';

/** How the fields of a sweep become the columns of its spectra. A point is a site of the grid, or of its transform. */
export interface SpectrumTable {
  /** The first spin 1/2 of each point, and then the number of all. An empty point has none. */
  readonly firstHalves: Uint32Array;
  readonly stages: readonly FourierStage[];
  /** Four points per term: its site `from` at k and at −k, and then its site `to` at both. */
  readonly terms: Uint32Array;
  /** 1/4N, since a field counts a spin 1/2 as ±1. */
  readonly scale: number;
  readonly firstColumn: number;
}

export function spectrumTable(task: ThermalTask, { halves, sites }: Lattice): SpectrumTable | undefined {
  if (!task.correlations) return undefined;
  const { model } = task;
  const { grid, points } = spectrumShape(model);
  const basis = model.cell.sites.length;
  const firstHalves = new Uint32Array(points + 1);
  for (let point = 0; point < points; point++) {
    const isSite = cellCoordinates(grid, Math.floor(point / basis)).every(
      (at, axis) => at < model.size[axis],
    );
    firstHalves[point + 1] = firstHalves[point] + (isSite ? halves[point % basis] : 0);
  }
  const terms = spectrumTerms(model).flatMap(({ momentum, mirror, from, to }) =>
    [from, to].flatMap((site) => [basis * momentum + site, basis * mirror + site]),
  );
  return {
    firstHalves,
    stages: fourierStages(grid, basis),
    terms: Uint32Array.from(terms),
    scale: 1 / (4 * sites),
    firstColumn: spectrumColumn(task),
  };
}
