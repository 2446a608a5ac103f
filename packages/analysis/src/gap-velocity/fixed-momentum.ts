import { linearFit, type Estimate } from '@magnon/statistics';
import { estimateOf, type Resampled } from '../gaps/fit.js';
import { dot } from '../gaps/regression.js';
import { extrapolate, type SizeFit } from '../scaling/extrapolate.js';
import type { SizePoint } from '../scaling/fits.js';
import { fixedWaves } from './momenta.js';
import { harmonicGap, mapResamples, velocityAt, waveNumber, type SizeGaps } from './sizes.js';

/** The limit L → ∞ at one distance q from the ordering momentum. */
export interface FixedMomentum {
  /** In inverse bond lengths. */
  readonly q: number;
  /** 2π/q, in cells. */
  readonly wavelength: number;
  /** The limits of Δ(q), and of Δ(q)/q or, if gapped, √(Δ(q)² − Δ₀²)/q. */
  readonly gap: Estimate;
  readonly velocity: Estimate;
  /** That velocity at each size, and the fit to them if there are several. */
  readonly points: readonly SizePoint[];
  readonly extrapolation?: SizeFit;
}

/** First L → ∞ at each q, and then q → 0. */
export interface FixedMomentumLimit {
  readonly momenta: readonly FixedMomentum[];
  /** The fit in q². Its sizes are the wavelengths, so that its 1/L stands for q/2π. */
  readonly extrapolation: SizeFit;
}

interface Point {
  readonly size: number;
  readonly value: Resampled;
}

const IN_Q_SQUARED = { powers: [2] };

/**
 * Undefined if the sizes share fewer than two wavelengths. The error keeps the covariance of momenta from one run. The
 * systematic error joins that of the limit q → 0 with the shift from another limit L → ∞: by 1/L² in place of 1/L if
 * critical, and without each q's smallest size if gapped.
 */
export function fixedMomentumLimit(all: readonly SizeGaps[], estimator: 'critical' | 'gapped') {
  const powers = estimator === 'critical' ? [1] : [];
  const sampled = all.map(({ size }) => size);
  const waves = fixedWaves(estimator, sampled).flatMap(({ wavelength, sizes }) => {
    const own = all.filter(({ size }) => sizes.includes(size));
    const pointsOf = (read: (gaps: SizeGaps, harmonic: number) => Resampled | undefined) =>
      own.flatMap((gaps) => {
        const value = read(gaps, gaps.size / wavelength);
        return value ? [{ size: gaps.size, value }] : [];
      });
    const points = pointsOf((gaps, harmonic) => velocityAt(gaps, estimator, harmonic));
    if (points.length <= powers.length) return [];
    const other =
      estimator === 'critical' ? limitOf(points, [2]) : limitOf(points.slice(points.length > 1 ? 1 : 0), []);
    const gap = estimateOf(limitOf(pointsOf(harmonicGap), powers));
    const q = waveNumber(own[0], own[0].size / wavelength);
    return [{ q, wavelength, gap, points, limit: limitOf(points, powers), other }];
  });
  if (waves.length < 2) return undefined;

  const limits = waves.map(({ wavelength, limit }) => ({ size: wavelength, value: limit }));
  const { value, fit, warnings } = extrapolate(limits.map(plain), IN_Q_SQUARED);
  if (!fit) return undefined;
  const influences = influencesOf(limits, IN_Q_SQUARED.powers);
  const shift = waves.reduce(
    (sum, { limit, other }, at) => sum + influences[at] * (other.mean - limit.mean),
    0,
  );
  const widening = value.error / fit.parameters.c.error;
  const velocity: Estimate = {
    mean: value.mean,
    error: widening * estimateOf(limitOf(limits, IN_Q_SQUARED.powers)).error,
    systematic: Math.hypot(value.systematic ?? 0, shift),
  };
  const momenta = waves.map(({ q, wavelength, gap, points, limit, other }): FixedMomentum => {
    const { fit } = extrapolate(points.map(plain), { powers });
    const velocity = { ...estimateOf(limit), systematic: Math.abs(other.mean - limit.mean) };
    return { q, wavelength, gap, velocity, points: points.map(plain), ...(fit && { extrapolation: fit }) };
  });
  const named = warnings.map((text) => `The limit q → 0, with the wavelength as L: ${text}`);
  return { velocity, limit: { momenta, extrapolation: fit } satisfies FixedMomentumLimit, warnings: named };
}

const plain = ({ size, value }: Point): SizePoint => ({ size, value: estimateOf(value) });

/** ∂ limit/∂ point, for a fit of these powers of 1/L. */
function influencesOf(points: readonly Point[], powers: readonly number[]): number[] {
  const data = {
    x: points.map(({ size }) => size),
    y: points.map(({ value }) => value.mean),
    errors: points.map(({ value }) => estimateOf(value).error),
  };
  const basis = [0, ...powers].map((power) => (size: number) => size ** -power);
  return linearFit(data, basis).influence[0];
}

function limitOf(points: readonly Point[], powers: readonly number[]): Resampled {
  const influences = influencesOf(points, powers);
  return mapResamples(
    points.map(({ value }) => value),
    (...values) => dot(influences, values),
  );
}
