import type { RunRecord } from '@magnon/engine';
import { jackknifeVector, type Estimate, type Finding } from '@magnon/statistics';
import { measureThermal } from '../sample/analyze.js';
import { estimateChecked, linearize, sampleOf } from '../../shared/estimators/derived.js';
import { diagnose, type BinDiagnostics } from '../../shared/estimators/diagnostics.js';
import { thermalData } from '../../shared/estimators/observables.js';
import { symmetryOf } from './symmetry.js';

/** One size at one β. Values are per site, in units of J, and have the factors that make them tend to their limits. */
export interface OrderSize {
  /** Cells along x. */
  readonly size: number;
  readonly beta: number;
  readonly energy: Estimate;
  /** ⟨M²⟩/N², over all components of the order parameter. */
  readonly magnetizationSquared: Estimate;
  /** Along x. It has the factor 3/2 if the model is isotropic, as has `susceptibility`. */
  readonly stiffness: Estimate;
  /** The uniform one. */
  readonly susceptibility: Estimate;
  /** The covariance of `stiffness` and `susceptibility`. */
  readonly covariance: number;
  readonly binderRatio: Estimate;
  readonly windingX2: Estimate;
  readonly windingTau2: Estimate;
  /** With an easy plane: the larger of the staggered and the uniform ⟨M_z²⟩, over ⟨M_x²⟩. */
  readonly outOfPlane?: number;
}

/** The checks of the bins of one run. */
export interface SizeChecks {
  /** The checks that an error bar failed. */
  readonly failed: readonly Finding['kind'][];
  /** Of `structureFactorX`. */
  readonly diagnostics: BinDiagnostics;
}

const scaled = ({ mean, error }: Estimate, factor: number): Estimate => ({
  mean: factor * mean,
  error: factor * error,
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
