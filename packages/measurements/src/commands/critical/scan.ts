import { portable } from '@magnon/driver';
import type { ThermalTask } from '@magnon/engine';
import type { Model } from '@magnon/lattice';
import { windingTask } from '../../shared/planning/pilots.js';

/** What is varied: `beta`, or the name of a coupling, such as `g`. */
export type Varied = string;

/** What the symmetry and the dimension of a model say of its transition, before any sampling. */
export type Expectation = 'power-law' | 'logarithms' | 'kosterlitz-thouless' | 'no-order';

/** A line of models, along which a transition is sought. */
export interface Scan {
  readonly vary: Varied;
  /** In rising order. Both have one sign, and neither is 0. */
  readonly between: readonly [number, number];
  /** The lattice with this many cells in each direction, at a value of what is varied. */
  readonly modelAt: (size: number, value: number) => Model;
  /** If a coupling is varied, β = `betaRatio` × L^`z`. */
  readonly betaRatio: number;
  readonly z: number;
  readonly expectation: Expectation;
}

/** A stretch of the coordinate u = ln |g| or ln β. In it, no step can reach g = 0 or β = 0. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

export const coordinateOf = (value: number): number => Math.log(Math.abs(value));

export const valueAt = ({ between }: Scan, coordinate: number): number =>
  portable(Math.sign(between[0]) * Math.exp(coordinate));

export const nameOf = (vary: string): string => (vary === 'beta' ? 'β' : vary);

export const around = (centre: number, reach: number): Window => ({
  from: centre - reach,
  to: centre + reach,
});
export const centreOf = ({ from, to }: Window): number => (from + to) / 2;
export const reachOf = ({ from, to }: Window): number => (to - from) / 2;

/** Evenly spaced coordinates, from one end to the other. */
export const spread = ({ from, to }: Window, count: number): number[] =>
  Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1));

/** Small lattices cross some way from the transition, so the search reaches this much beyond each end. */
const MARGIN = 0.1;

export function searchedWindow({ between }: Scan): Window {
  const ends = between.map(coordinateOf);
  return { from: Math.min(...ends) - MARGIN, to: Math.max(...ends) + MARGIN };
}

export const taskAt = ({ vary, modelAt, betaRatio, z }: Scan, size: number, value: number): ThermalTask => ({
  ...windingTask(modelAt(size, value), vary === 'beta' ? value : portable(betaRatio * size ** z)),
  moments: true,
});

/** Two sizes whose curves are crossed, the smaller first. */
export type Pair = readonly [number, number];

/** Each of the rising sizes but the largest, with the larger one that is nearest to its double. */
export const pairsOf = (sizes: readonly number[]): Pair[] =>
  sizes.slice(0, -1).map((size, at) => {
    const distance = (other: number) => Math.max(other / (2 * size), (2 * size) / other);
    return [
      size,
      sizes.slice(at + 1).reduce((best, next) => (distance(next) < distance(best) ? next : best)),
    ];
  });

/** The geometric mean. Against it, the shift of a crossing hardly depends on the ratio of the two sizes. */
export const meanSize = ([small, large]: readonly number[]): number => Math.sqrt(small * large);
