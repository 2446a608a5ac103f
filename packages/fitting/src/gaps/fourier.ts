import { InputError } from '@magnon/lattice';
import { dot, estimateMean, type Estimate } from '@magnon/statistics';
import type { Correlator } from './correlator.js';

/** Enough terms of the power series of j_p(x) for |x| up to 16, where rounding still leaves ten digits. */
const SERIES_TERMS = 40;
const MOST_HARMONICS_PER_STEP = 5;

/**
 * R(ω) + iJ(ω) = ∫ dτ e^{iωτ} G(τ) from 0 to β_int, at ω = 2π `harmonic`/β_int, with no time discretisation. It needs
 * a correlator of the exponential projector, and a `betaInt` that is one of its times.
 */
export function fourierTransform(
  { times, bins, legendre }: Correlator,
  betaInt: number,
  harmonic: number,
): { real: Estimate; imaginary: Estimate } {
  if (!legendre) throw new InputError('Fourier transforms need a correlator of the exponential projector.');
  const steps = times.findIndex((time) => Math.abs(time - betaInt) < 1e-9 * betaInt);
  if (steps < 1)
    throw new InputError(`β_int must be a multiple of ${times[1]} up to ${times.at(-1)}, but is ${betaInt}.`);
  if (!(Math.abs(harmonic) <= MOST_HARMONICS_PER_STEP * steps))
    throw new InputError(
      `The harmonic can be at most ${MOST_HARMONICS_PER_STEP * steps} for this β_int, but is ${harmonic}.`,
    );
  const { real, imaginary } = fourierWeights(gridOf(times, legendre), steps, harmonic);
  const rows = legendre.map((row) => [dot(real, row), dot(imaginary, row)]);
  const sample = { rows, weights: bins.weights };
  return { real: estimateMean(sample, 0), imaginary: estimateMean(sample, 1) };
}

/** The length of a step in τ, and how many Legendre moments each step has. */
export interface LegendreGrid {
  readonly step: number;
  readonly terms: number;
}

export const gridOf = (times: readonly number[], legendre: readonly ArrayLike<number>[]): LegendreGrid => ({
  step: times[1],
  terms: legendre[0].length / (times.length - 1),
});

/**
 * The weights that turn a bin's Legendre moments into R and J, for β_int = `steps` × `step`. A step of length h about
 * τ gives h e^{iωτ} Σ_p (2p + 1) i^p j_p(ωh/2) ⟨G P_p⟩.
 */
export function fourierWeights(
  { step, terms }: LegendreGrid,
  steps: number,
  harmonic: number,
): { real: number[]; imaginary: number[] } {
  const turn = (2 * Math.PI * harmonic) / steps;
  const sizes = Array.from(
    { length: terms },
    (_, degree) => step * (2 * degree + 1) * sphericalBessel(degree, turn / 2),
  );
  const weights = (wave: (phase: number) => number) =>
    Array.from({ length: steps }, (_, index) =>
      sizes.map((size, degree) => size * wave(turn * (index + 0.5) + (degree * Math.PI) / 2)),
    ).flat();
  return { real: weights(Math.cos), imaginary: weights(Math.sin) };
}

function sphericalBessel(degree: number, x: number): number {
  let term = 1;
  for (let factor = 1; factor <= degree; factor++) term *= x / (2 * factor + 1);
  let sum = 0;
  for (let index = 1; index <= SERIES_TERMS; index++) {
    sum += term;
    term *= -(x * x) / (2 * index * (2 * (degree + index) + 1));
  }
  return sum;
}
