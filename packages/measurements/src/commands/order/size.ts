import type { RunRecord } from '@magnon/engine';
import { jackknifeVector, type Finding } from '@magnon/statistics';
import { estimate, lenient, named, number, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { estimateChecked, linearize, sampleOf } from '../../shared/estimators/derived.js';
import { binDiagnostics, diagnose, failedChecks } from '../../shared/estimators/diagnostics.js';
import { scaled } from '../../shared/estimators/estimates.js';
import { thermalData } from '../../shared/estimators/observables.js';
import { measureThermal } from '../../shared/estimators/thermal-run.js';
import { symmetryOf } from './symmetry.js';

/** One size at one β. Values are per site, in units of J, and have the factors that make them tend to their limits. */
export interface OrderSize extends Fields<typeof orderSize> {}
export const orderSize = named<OrderSize>()({
  /** Cells along x. */
  size: number,
  beta: number,
  energy: estimate,
  /** ⟨M²⟩/N², over all components of the order parameter. */
  magnetizationSquared: estimate,
  /** Along x. It has the factor 3/2 if the model is isotropic, as has `susceptibility`. */
  stiffness: estimate,
  /** The uniform one. */
  susceptibility: estimate,
  /** The covariance of `stiffness` and `susceptibility`. */
  covariance: lenient(number),
  binderRatio: estimate,
  windingX2: lenient(estimate),
  windingTau2: lenient(estimate),
  /** With an easy plane: the larger of the staggered and the uniform ⟨M_z²⟩, over ⟨M_x²⟩. */
  outOfPlane: z.optional(number),
});

/** The checks of the bins of one run. */
export interface SizeChecks extends Fields<typeof sizeChecks> {}
export const sizeChecks = named<SizeChecks>()({
  /** The checks that an error bar failed. */
  failed: failedChecks(),
  /** Of `structureFactorX`. */
  diagnostics: binDiagnostics,
});

/** Reads a thermal run that has the moments of the order parameter. */
export function measureSize(record: RunRecord): OrderSize {
  const { task, lattice, series, observables: derive } = thermalData(record);
  const { components, transverse } = symmetryOf(lattice);
  const measured = measureThermal(record);
  const found = measured.observables as Required<typeof measured.observables>;
  const { covariance } = jackknifeVector(sampleOf(series), (means) => [
    derive.stiffness(means),
    derive.susceptibility(means),
  ]);
  const alongZ = Math.max(found.structureFactor.mean, found.windingTau2.mean / lattice.sites);
  return {
    size: task.model.size[0],
    beta: task.beta,
    energy: found.energy,
    magnetizationSquared: scaled(found.structureFactorX, components / lattice.sites),
    stiffness: scaled(found.stiffness, transverse),
    susceptibility: scaled(found.susceptibility, transverse),
    covariance: transverse ** 2 * covariance[0][1],
    binderRatio: found.binderRatio,
    windingX2: found.windingX2,
    windingTau2: found.windingTau2,
    ...(components === 2 && { outOfPlane: alongZ / found.structureFactorX.mean }),
  };
}

/** Checks the observables behind the limits. Without order none rests on the windings, which may well be rare. */
export function checkBins(record: RunRecord, ordered: boolean): SizeChecks & { findings: Finding[] } {
  const { series, observables } = thermalData(record);
  const { structureFactorX, energy, stiffness, susceptibility } = observables;
  const checked = [structureFactorX, energy, ...(ordered ? [stiffness, susceptibility] : [])].map((derive) =>
    estimateChecked(series, derive),
  );
  const findings = checked.flatMap((each) => each.findings);
  return {
    findings,
    failed: [...new Set(findings.map(({ kind }) => kind))],
    diagnostics: diagnose(linearize(series, structureFactorX), checked[0].estimate),
  };
}
