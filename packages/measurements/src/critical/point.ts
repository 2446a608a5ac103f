import type { RunRecord } from '@magnon/engine';
import { checkColumn, jackknifeVector, type Estimate, type Finding } from '@magnon/statistics';
import { linearize, sampleOf } from '../thermal/derived.js';
import { thermalData } from '../thermal/observables.js';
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
  const { lattice, series, observables } = thermalData(record);
  const { binderRatio, stiffness } = observables;
  const [size] = lattice.model.size;
  const scale = size ** (lattice.dimensions - 2 + (vary === 'g' ? z : 0));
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
