import type { RunRecord } from '@magnon/engine';
import { checkColumn, jackknifeVector, type Finding } from '@magnon/statistics';
import { estimate, named, number, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { linearize, sampleOf, type Derive } from '../../../shared/estimators/derived.js';
import { binDiagnostics, diagnose, failedChecks } from '../../../shared/estimators/diagnostics.js';
import { thermalData } from '../../../shared/estimators/observables.js';

/** The hydrodynamic velocity of one size, and the quantities behind it. β is in 1/J. */
export interface HydrodynamicSize extends Fields<typeof hydrodynamicSize> {}
export const hydrodynamicSize = named<HydrodynamicSize>()({
  /** Cells along x. */
  size: number,
  beta: number,
  /** c(L) = √(ρ_s/χ(2π/L)), in J × bond length. */
  velocity: estimate,
  /** Per site, with no factor 3/2. */
  stiffness: estimate,
  susceptibilityQ: estimate,
  /** The same size at a lower temperature, if it was sampled there. */
  colder: z.optional(z.object({ beta: number, velocity: estimate })),
  /** The checks that the error bar failed. */
  failed: failedChecks(),
  /** Of `velocity`. */
  diagnostics: binDiagnostics,
});

/** c(L) from one run, or undefined if too few windings were seen. The jackknife keeps the covariance of ρ_s and χ. */
export function measureSize(record: RunRecord): { point: HydrodynamicSize; findings: Finding[] } | undefined {
  const { task, series, observables } = thermalData(record);
  const root: Derive = (means) =>
    Math.sqrt(observables.stiffness(means) / observables.susceptibilityQ(means));
  const [velocity, stiffness, susceptibilityQ] = jackknifeVector(sampleOf(series), (means) =>
    [root, observables.stiffness, observables.susceptibilityQ].map((derive) => derive(means)),
  ).estimates;
  if (!(velocity.mean > 0 && velocity.error > 0 && velocity.error < Infinity)) return undefined;
  const fluctuations = linearize(series, root);
  const findings = checkColumn(fluctuations, 0);
  return {
    point: {
      size: task.model.size[0],
      beta: task.beta,
      velocity,
      stiffness,
      susceptibilityQ,
      failed: findings.map(({ kind }) => kind),
      diagnostics: diagnose(fluctuations, velocity),
    },
    findings,
  };
}
