import { orderingMomentum, type Lattice, type Momentum } from '@magnon/lattice';
import { takesTwoLimits, uniformWave, type PhaseEstimator } from './phase.js';

/** In cells. Shorter waves leave the range where Δ(q)/q is linear in q². */
const WAVELENGTHS = [4, 5, 6, 8, 10, 12, 16, 24, 32];
const MOST_WAVELENGTHS = 5;
/** A higher harmonic would need a run of its own, beside that for q = 2π/L. */
const HIGHEST_HARMONIC = 6;

/**
 * The sizes behind the limit L → ∞ at one wavelength. At a critical point the correction is linear in 1/L only once the
 * wave fits in twice, and a line needs two sizes.
 */
const SIZES_PER_WAVE = {
  critical: { harmonic: 2, least: 2, most: 4 },
  gapped: { harmonic: 1, least: 1, most: 3 },
};

export interface FixedWave {
  readonly wavelength: number;
  readonly sizes: readonly number[];
}

/** The wavelengths that these sizes can take to L → ∞, in rising order. */
export function fixedWaves(estimator: PhaseEstimator, sizes: readonly number[]): FixedWave[] {
  if (!takesTwoLimits(estimator)) return [];
  const { harmonic, least, most } = SIZES_PER_WAVE[estimator];
  return WAVELENGTHS.map((wavelength) => ({
    wavelength,
    sizes: sizes
      .filter((size) => size % wavelength === 0)
      .filter((size) => size >= harmonic * wavelength && size <= HIGHEST_HARMONIC * wavelength)
      .slice(-most),
  }))
    .filter((wave) => wave.sizes.length >= least)
    .slice(-MOST_WAVELENGTHS);
}

/** Whether q = 4π/L is at most π/2. */
export const hasSecondHarmonic = (size: number): boolean => size >= 2 * WAVELENGTHS[0];

/** The momenta that an estimator needs on one of its lattices. `rotor` adds the rotor gap to `ordered`. */
export function momentaFor(
  estimator: PhaseEstimator,
  lattice: Lattice,
  waves: readonly FixedWave[],
  rotor = true,
): Momentum[] {
  if (estimator === 'easy-plane') return [uniformWave(lattice)];
  const [size] = lattice.model.size;
  const harmonics = [
    ...(estimator === 'critical' || (estimator === 'ordered' && !rotor) ? [1] : [0, 1]),
    ...(estimator === 'gapped' && hasSecondHarmonic(size) ? [2] : []),
    ...waves.filter(({ sizes }) => sizes.includes(size)).map(({ wavelength }) => size / wavelength),
  ];
  const momenta = harmonics.map((harmonic) => orderingMomentum(lattice, harmonic));
  return estimator === 'chain' ? [...momenta, uniformWave(lattice)] : momenta;
}
