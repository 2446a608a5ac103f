import type { AnalysisTools } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import { estimateOf, type Resampled, type SizePoint } from '@magnon/fitting';
import { buildLattice, orderingMomentum, type Lattice, type Momentum } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { groupedBy, sizeOf } from '../../../shared/estimators/series.js';
import { groundEnergy, readGaps, type Reading } from '../../../shared/gaps/measure.js';
import { momentumKey } from '../../../shared/projectors/design.js';
import { uniformWave, type PhaseEstimator } from './phase.js';

/** The fitted gaps of one size. */
export interface SizeGaps {
  readonly size: number;
  readonly lattice: Lattice;
  readonly energy: Estimate;
  readonly readings: readonly Reading[];
}

/** Groups runs by size, smallest first. No two runs share a bootstrap's draws. */
export async function readSizes(
  records: readonly RunRecord[],
  tools: AnalysisTools = {},
): Promise<SizeGaps[]> {
  const found = [];
  let seed = 1;
  for (const own of groupedBy(records, sizeOf)) {
    const size = sizeOf(own[0]);
    const energy = groundEnergy(own);
    const readings = await readGaps(own, { resampler: tools.resampler, seed }, `L = ${size}, `);
    found.push({ size, lattice: buildLattice(own[0].spec.task.model), energy, readings });
    seed += own.length;
  }
  return found;
}

/** A quantity at each size that has it. */
export const valuesOf = (all: readonly SizeGaps[], read: (gaps: SizeGaps) => Resampled | undefined) =>
  all.flatMap((gaps) => {
    const value = read(gaps);
    return value ? [{ size: gaps.size, value }] : [];
  });

export const plain = ({ size, value }: { size: number; value: Resampled }): SizePoint => ({
  size,
  value: estimateOf(value),
});

type Combine = (...values: number[]) => number;

/**
 * A function of resampled values, resample by resample. Its systematic error joins in quadrature the shifts from lowering
 * each value by its own: every momentum has a continuum of its own, so these cannot be trusted to cancel.
 */
export function mapResamples(parts: readonly Resampled[], combine: Combine): Resampled {
  const centre = parts.map(({ mean }) => mean);
  const mean = combine(...centre);
  const shifts = parts.flatMap(({ systematic }, part) =>
    systematic === undefined ? [] : combine(...centre.with(part, centre[part] - systematic)) - mean,
  );
  return {
    mean,
    values: parts[0].values.map((_, resample) => combine(...parts.map(({ values }) => values[resample]))),
    ...(shifts.length > 0 && { systematic: Math.hypot(...shifts) }),
  };
}

const derive = (parts: readonly (Resampled | undefined)[], combine: Combine): Resampled | undefined =>
  parts.every((part) => part !== undefined) ? mapResamples(parts, combine) : undefined;

function gapAt({ readings }: SizeGaps, momentum: Momentum): Resampled | undefined {
  const { measured, values } =
    readings.find((own) => momentumKey(own.momentum) === momentumKey(momentum)) ?? {};
  return measured && values && { mean: measured.gap.mean, values, systematic: measured.gap.systematic };
}

/** The gap at q = `harmonic` × 2π/L from the ordering momentum. */
export const harmonicGap = (gaps: SizeGaps, harmonic: number): Resampled | undefined =>
  gapAt(gaps, orderingMomentum(gaps.lattice, harmonic));

/** q = `harmonic` × 2π/L, in inverse bond lengths. */
export const waveNumber = ({ lattice }: SizeGaps, harmonic: number): number =>
  (2 * Math.PI * harmonic) / lattice.lengths[0];

/** The velocity that an estimator takes from the gap at q = `harmonic` × 2π/L. */
export function velocityAt(gaps: SizeGaps, estimator: PhaseEstimator, harmonic = 1): Resampled | undefined {
  if (estimator === 'easy-plane') return uniformVelocity(gaps);
  const q = waveNumber(gaps, harmonic);
  const pair = [harmonicGap(gaps, harmonic), harmonicGap(gaps, 0)];
  if (estimator === 'chain') return derive(pair, (gap, lowest) => (gap - lowest) / q);
  if (estimator !== 'gapped') return derive([pair[0]], (gap) => gap / q);
  // Noise can put Δ(q) below Δ₀. The sign keeps such a resample's distance from the rest.
  return derive(
    pair,
    (gap, lowest) => (Math.sign(gap - lowest) * Math.sqrt(Math.abs(gap ** 2 - lowest ** 2))) / q,
  );
}

/** Δ(2π/L)/(2π/L). */
export const uniformVelocity = (gaps: SizeGaps): Resampled | undefined =>
  derive([gapAt(gaps, uniformWave(gaps.lattice))], (gap) => gap / waveNumber(gaps, 1));

/** The rotor levels are S(S + 1)/(2Nχ⊥), so 1/(2χ⊥) = NΔ/2, with χ⊥ per site. */
export const rotorConstant = (gaps: SizeGaps): Resampled | undefined =>
  derive([harmonicGap(gaps, 0)], (gap) => (gaps.lattice.sites * gap) / 2);
