import { FIXED_POINT, ThermalColumn, type RunRecord, type ThermalTask } from '@magnon/engine';
import { buildLattice, InputError, type Lattice } from '@magnon/lattice';
import type { Series } from '@magnon/statistics';
import type { Derive } from './derived.js';
import { centredSeries } from './series.js';

/** Per site and for the z component, in units of J. docs/conventions.md has the definitions. */
export const observableNames = [
  'energy',
  'specificHeat',
  'susceptibility',
  'susceptibilityQ',
  'structureFactor',
  'windingX2',
  'windingTau2',
  'windingDifference',
  'stiffness',
] as const;

export type ObservableName = (typeof observableNames)[number];

/** The observables that a task's bins hold. */
export const measuredNames = ({ measure }: ThermalTask): ObservableName[] =>
  observableNames.filter((name) => measure === 'all' || name !== 'susceptibilityQ');

/** A thermal run, ready for `estimateChecked(series, observables.energy)` or any function of several observables. */
export interface ThermalData {
  readonly task: ThermalTask;
  readonly lattice: Lattice;
  readonly series: Series;
  /** Functions of the series' means. `susceptibilityQ` is NaN unless the task measures `all`. */
  readonly observables: Readonly<Record<ObservableName, Derive>>;
}

/** Reads a thermal run's bins. */
export function thermalData(record: RunRecord): ThermalData {
  const { task } = record.spec;
  if (task.kind !== 'thermal') throw new InputError(`A ${task.kind} projector has no thermal observables.`);
  const lattice = buildLattice(task.model);
  const { series, centre } = centredSeries(record);
  return { task, lattice, series, observables: thermalObservables(lattice, task.beta, centre) };
}

function thermalObservables(lattice: Lattice, beta: number, centre: number): ThermalData['observables'] {
  const { sites, totalCoupling, lengths, equivalentDirections } = lattice;
  const { order, orderSquared, windingX, windingY, windingTau, staggered, waveX, waveY } = ThermalColumn;
  const alongX = (means: readonly number[], x: number, y: number) =>
    equivalentDirections.length > 1 ? (means[x] + means[y]) / 2 : means[x];
  const windingX2: Derive = (means) => alongX(means, windingX, windingY) / 4;
  const windingTau2: Derive = (means) => means[windingTau] / 4;
  return {
    energy: (means) => (totalCoupling / 4 - centre / beta - means[order] / beta) / sites,
    // C = ⟨n²⟩ − ⟨n⟩² − ⟨n⟩.
    specificHeat: (means) => (means[orderSquared] - centre - means[order] ** 2 - means[order]) / sites,
    susceptibility: (means) => (beta * windingTau2(means)) / sites,
    susceptibilityQ: (means) => (beta * alongX(means, waveX, waveY)) / FIXED_POINT,
    structureFactor: (means) => means[staggered] / 4 / sites,
    windingX2,
    windingTau2,
    windingDifference: (means) => windingX2(means) - windingTau2(means),
    stiffness: (means) => (lengths[0] ** 2 * windingX2(means)) / (beta * sites),
  };
}
