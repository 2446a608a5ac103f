import { spectrumNames, spectrumShape } from './spectra.js';
import type { ProjectorTask, Task, ThermalTask } from './task.js';
import { hasColumn, thermalColumns } from './thermal-columns.js';

/**
 * Real measurements are multiplied by this and rounded in every sweep. All sums are then integers, and so do not
 * depend on the order in which chains and sweeps are added.
 */
export const FIXED_POINT = 2 ** 32;

/**
 * The first column of a projector's bin. For `exponential` it is the number of operators, with mean β|E0′|. For
 * `power` it counts the m drawn bonds that were antiparallel, a share p with E0 = (3/2)(1/2 − p) Σ_b J_b.
 */
export const ENERGY_COLUMN = 0;

/** Legendre moments kept per time step. Fourier transforms from them are exact to about 10⁻⁸. */
export const LEGENDRE_TERMS = 6;

/** Where one momentum's measurements lie in a projector's bin. All are in fixed point. */
export interface CorrelatorColumns {
  /** The equal-time correlation at the two ends of the window alone. It matches lag 0 once the margin suffices. */
  readonly edge: number;
  /** Column `correlation + t` holds ⟨S^z_{−k}(t × step) S^z_k(0)⟩, for t from 0 to `lags`. */
  readonly correlation: number;
  /**
   * `exponential` only: column `moments + t × LEGENDRE_TERMS + p`, for t below `lags`, holds the mean of
   * G(τ) P_p(x) over the step from t to t + 1, across which x runs from −1 to 1. It is sampled at continuous times.
   */
  readonly moments: number;
}

const columnsPerMomentum = ({ kind, lags }: ProjectorTask): number =>
  lags + 2 + (kind === 'exponential' ? lags * LEGENDRE_TERMS : 0);

/** The columns of the momentum with this index in `task.momenta`. */
export function correlatorColumns(task: ProjectorTask, momentum: number): CorrelatorColumns {
  const edge = ENERGY_COLUMN + 1 + momentum * columnsPerMomentum(task);
  return { edge, correlation: edge + 1, moments: edge + task.lags + 2 };
}

/**
 * The number of a task's `thermalColumns`. If it measures correlations, the terms of `spectrumTerms` follow from this
 * column on, each with the columns of `spectrumNames` in fixed point.
 */
export const spectrumColumn = (task: ThermalTask): number =>
  thermalColumns.findLastIndex(({ name }) => hasColumn(task, name)) + 1;

/** All columns, and how many of the first ones are exact integers, which every engine gives identically. */
export function countColumns(task: Task): { total: number; exact: number } {
  if (task.kind !== 'thermal') return { total: 1 + task.momenta.length * columnsPerMomentum(task), exact: 1 };
  return {
    total:
      spectrumColumn(task) + (task.correlations ? spectrumNames.length * spectrumShape(task.model).terms : 0),
    exact: thermalColumns.findIndex(({ real }) => real),
  };
}

/** Whether every engine gives a column identically. The others are real sums, which differ by their rounding. */
export function isExactColumn(task: Task, column: number): boolean {
  if (task.kind !== 'thermal') return column === ENERGY_COLUMN;
  const inSpectra = task.correlations && (column >= thermalColumns.length || column >= spectrumColumn(task));
  return !inSpectra && !thermalColumns[column]?.real;
}
