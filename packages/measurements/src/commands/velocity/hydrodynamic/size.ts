import type { RunRecord } from '@magnon/engine';
import { checkColumn, jackknifeVector } from '@magnon/statistics';
import { estimate, named, number, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { linearize, sampleOf, type Derive } from '../../../shared/estimators/derived.js';
import { binDiagnostics, diagnose, failedChecks } from '../../../shared/estimators/diagnostics.js';
import { sizeOf } from '../../../shared/estimators/series.js';
import { dataAlong } from '../directions/side.js';
import { shapeVelocity } from '../method.js';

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
  /** If the directions differ: the lattices that it is interpolated between. `beta` and `diagnostics` are those of the heaviest. */
  shapes: z.optional(z.array(shapeVelocity)),
  /** The same size at a lower temperature, if it was sampled there. */
  colder: z.optional(z.object({ beta: number, velocity: estimate })),
  /** The checks that the error bar failed. */
  failed: failedChecks(),
  /** Of `velocity`. */
  diagnostics: binDiagnostics,
});

/** c(L) along one side of a lattice. The lowest β gives it, and the next one checks it. Undefined if neither can. */
export function measureSize(records: readonly RunRecord[], axis: number, label: string) {
  const measured = records
    .flatMap((record) => measureRun(record, axis) ?? [])
    .sort((left, right) => left.point.beta - right.point.beta);
  if (measured.length === 0) return undefined;
  const [{ point, noise }, next] = measured;
  const result: HydrodynamicSize = next
    ? { ...point, colder: { beta: next.point.beta, velocity: next.point.velocity } }
    : point;
  return { result, noise, label, findings: measured.flatMap(({ findings }) => findings) };
}

/** Undefined if too few windings were seen. The jackknife keeps the covariance of ρ_s and χ. */
function measureRun(record: RunRecord, axis: number) {
  const { beta, series, ...observables } = dataAlong(record, axis);
  const root: Derive = (means) =>
    Math.sqrt(observables.stiffness(means) / observables.susceptibilityQ(means));
  const [velocity, stiffness, susceptibilityQ] = jackknifeVector(sampleOf(series), (means) =>
    [root, observables.stiffness, observables.susceptibilityQ].map((derive) => derive(means)),
  ).estimates;
  if (!(velocity.mean > 0 && velocity.error > 0 && velocity.error < Infinity)) return undefined;
  const fluctuations = linearize(series, root);
  const findings = checkColumn(fluctuations, 0);
  const point: HydrodynamicSize = {
    size: sizeOf(record),
    beta,
    velocity,
    stiffness,
    susceptibilityQ,
    failed: findings.map(({ kind }) => kind),
    diagnostics: diagnose(fluctuations, velocity),
  };
  return { point, findings, noise: [{ record, fluctuations, factor: 1 }] };
}
