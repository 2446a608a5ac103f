import type { ProjectorTask, Task } from './task.js';

/**
 * Real measurements are multiplied by this and rounded in every sweep. All sums are then integers, and so do not
 * depend on the order in which chains and sweeps are added.
 */
export const FIXED_POINT = 2 ** 32;

/** The columns of a thermal bin. Sums over loops make them improved estimators. */
export const ThermalColumn = {
  /** The number of operators n; ⟨n⟩ = β (Σ_b J_b/4 − ⟨H⟩). */
  order: 0,
  orderSquared: 1,
  /** Σ_loops w_x² = 4⟨W_x²⟩. */
  windingX: 2,
  /** The same along the second measured direction; 0 in one dimension. See `measuredDirections`. */
  windingY: 3,
  /** Σ_loops w_τ² = 4⟨M_z²⟩. */
  windingTau: 4,
  /** Σ_loops (sites at τ = 0)² = 4⟨(staggered M_z)²⟩. */
  staggered: 5,
  /** χ(q)/β per site at q = 2π/L along x, in fixed point. Absent or 0 without `measure: 'all'`. */
  waveX: 6,
  /** The same along the second measured direction; a repeat of `waveX` in one dimension. */
  waveY: 7,
  /** With `rewire` only: `windingX`, `windingY` and `windingTau`, summed over `countReconnections` reconnections. */
  rewiredX: 8,
  rewiredY: 9,
  rewiredTau: 10,
  /** With `rewire` and `measure: 'all'` only: `waveX` and `waveY`, averaged over those reconnections. */
  rewiredWaveX: 11,
  rewiredWaveY: 12,
} as const;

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

/** All columns, and how many of the first ones are exact integers, which every engine gives identically. */
export function countColumns(task: Task): { total: number; exact: number } {
  if (task.kind !== 'thermal') return { total: 1 + task.momenta.length * columnsPerMomentum(task), exact: 1 };
  const firstWave = task.rewire ? ThermalColumn.rewiredWaveX : ThermalColumn.waveX;
  return { total: task.measure === 'all' ? firstWave + 2 : firstWave, exact: ThermalColumn.waveX };
}

/** Whether every engine gives a column identically. The others are real sums, which differ by their rounding. */
export const isExactColumn = (task: Task, column: number): boolean =>
  column < countColumns(task).exact ||
  (task.kind === 'thermal' && column >= ThermalColumn.rewiredX && column <= ThermalColumn.rewiredTau);
