import {
  carriedSystematic,
  estimateOf,
  sizeFit,
  takeLimit,
  wideningOf,
  type Convergence,
  type Resampled,
} from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import { estimate, named, number, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { fixedWaves } from './momenta.js';
import { sizePoints } from './series.js';
import {
  harmonicGap,
  mapResamples,
  plain,
  valuesOf,
  velocityAt,
  waveNumber,
  type SizeGaps,
} from './sizes.js';

/** The limit L → ∞ at one distance q from the ordering momentum. */
export interface FixedMomentum extends Fields<typeof fixedMomentum> {}
const fixedMomentum = named<FixedMomentum>()({
  /** In inverse bond lengths. */
  q: number,
  /** 2π/q, in cells. */
  wavelength: number,
  /** The limits of Δ(q), and of Δ(q)/q or, if gapped, √(Δ(q)² − Δ₀²)/q. */
  gap: estimate,
  velocity: estimate,
  /** That velocity at each size, and the fit to them if there are several. */
  points: sizePoints,
  extrapolation: z.optional(sizeFit),
});

/** First L → ∞ at each q, and then q → 0. */
export interface FixedMomentumLimit extends Fields<typeof limitSchema> {}
export const limitSchema = named<FixedMomentumLimit>()({
  momenta: some(fixedMomentum),
  /** The leading fit in q. Its sizes are the wavelengths, so that its 1/L stands for q/2π. */
  extrapolation: sizeFit,
});

/** How a gap at fixed q nears its limit in L, and the fewest sizes that give one. */
const IN_SIZE: Record<'critical' | 'gapped', { form: Convergence; fewest: number }> = {
  critical: { form: { powers: [1], open: true }, fewest: 2 },
  gapped: { form: 'exponential', fewest: 1 },
};
const IN_WAVELENGTH = { powers: [2], open: true };

/**
 * Undefined if the sizes share fewer than two wavelengths. The error keeps the covariance of momenta from one run. The
 * systematic error joins that of the limit q → 0 with those of the limits L → ∞.
 */
export function fixedMomentumLimit(all: readonly SizeGaps[], estimator: 'critical' | 'gapped') {
  const { form, fewest } = IN_SIZE[estimator];
  const sampled = all.map(({ size }) => size);
  const waves = fixedWaves(estimator, sampled).flatMap(({ wavelength, sizes }) => {
    const own = all.filter(({ size }) => sizes.includes(size));
    const pointsOf = (read: (gaps: SizeGaps, harmonic: number) => Resampled | undefined) =>
      valuesOf(own, (gaps) => read(gaps, gaps.size / wavelength));
    const points = pointsOf((gaps, harmonic) => velocityAt(gaps, estimator, harmonic));
    if (points.length < fewest) return [];
    const { value, fit, resampled } = limitOf(points, form);
    const momentum: FixedMomentum = {
      q: waveNumber(own[0], own[0].size / wavelength),
      wavelength,
      gap: limitOf(pointsOf(harmonicGap), form).value,
      velocity: { systematic: 0, ...value },
      points: points.map(plain),
      ...(fit && { extrapolation: fit }),
    };
    return [{ momentum, resampled }];
  });
  if (waves.length < 2) return undefined;

  // What is left of L → ∞ is much the same at every q, so it is no scatter, and must not loosen the fit in q.
  const limits = waves.map(({ momentum, resampled: { mean, values } }) => ({
    size: momentum.wavelength,
    value: { mean, values },
  }));
  const { value, fit, warnings, influence, resampled } = limitOf(limits, IN_WAVELENGTH);
  if (!fit) return undefined;
  const momenta = waves.map(({ momentum }) => momentum);
  const carried = carriedSystematic(
    influence,
    momenta.map(({ velocity }) => velocity),
  );
  const velocity: Estimate = {
    mean: value.mean,
    error: wideningOf(fit) * estimateOf(resampled).error,
    systematic: Math.hypot(value.systematic ?? 0, carried),
  };
  const named = warnings.map((text) => `The limit q → 0, with the wavelength as L: ${text}`);
  return { velocity, limit: { momenta, extrapolation: fit } satisfies FixedMomentumLimit, warnings: named };
}

/** The limit of points in rising order, and its resamples. */
function limitOf(points: ReturnType<typeof valuesOf>, form: Convergence) {
  const limit = takeLimit(points.map(plain), form);
  const resampled = mapResamples(
    points.map(({ value }) => value),
    (...values) => values.reduce((sum, value, at) => sum + limit.influence[at] * value, 0),
  );
  return { ...limit, resampled };
}
