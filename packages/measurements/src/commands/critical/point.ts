import { ThermalColumn, type RunRecord } from '@magnon/engine';
import { checkColumn, jackknifeVector, type Estimate, type Finding } from '@magnon/statistics';
import { linearize, sampleOf, type Derive } from '../../shared/estimators/derived.js';
import { thermalData, type ThermalData } from '../../shared/estimators/observables.js';
import type { Scan } from './scan.js';

/** The two quantities that do not depend on the size at a critical point. */
export const OBSERVABLES = ['binderRatio', 'scaledStiffness'] as const;
export type Observable = (typeof OBSERVABLES)[number];

/** One run. */
export interface Point extends Readonly<Record<Observable, Estimate>> {
  readonly size: number;
  /** That of g or β. */
  readonly value: number;
  /** Of the two observables, which come from the same bins. */
  readonly covariance: number;
  readonly findings: readonly Finding[];
}

export function pointOf({ vary, z }: Scan, record: RunRecord, value: number): Point {
  const data = thermalData(record);
  const { lattice, series } = data;
  const [binderRatio, stiffness] = [data.observables.binderRatio, meanStiffness(data)];
  const [size] = lattice.model.size;
  const scale = size ** (lattice.dimensions - 2 + (vary === 'beta' ? 0 : z));
  const { estimates, covariance } = jackknifeVector(sampleOf(series), (means) => [
    binderRatio(means),
    scale * stiffness(means),
  ]);
  return {
    size,
    value,
    binderRatio: estimates[0],
    scaledStiffness: estimates[1],
    covariance: covariance[0][1],
    findings: [binderRatio, stiffness].flatMap((derive) => checkColumn(linearize(series, derive), 0)),
  };
}

/**
 * The stiffness, averaged over x and y also where no symmetry relates them. Both scale alike, and the longer or weaker
 * direction winds so rarely that it would be several times noisier alone.
 */
function meanStiffness({ task, lattice, observables }: ThermalData): Derive {
  const { dimensions, equivalentDirections, lengths, sites, model } = lattice;
  if (dimensions === 1 || equivalentDirections.length > 1 || model.boundary[1] === 'open')
    return observables.stiffness;
  const perWinding = lengths[1] ** 2 / (4 * task.beta * sites);
  return (means) => (observables.stiffness(means) + perWinding * means[ThermalColumn.windingY]) / 2;
}
