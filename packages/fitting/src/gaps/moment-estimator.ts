import { dot, sumOf } from '@magnon/statistics';
import { solveRate } from './decay.js';
import { fourierWeights, type LegendreGrid } from './fourier.js';
import type { Signal } from './signal.js';

/** One estimator Δ(n, β_int): a function of the ratio of two weighted sums over a bin. */
export interface MomentEstimator {
  readonly numerator: readonly number[];
  readonly denominator: readonly number[];
  rate(ratio: number): number;
}

/** x_{n,k,m} = 1/Π (k² − j²), over j from m to n but for k. */
function coefficient(order: number, harmonic: number, first: number): number {
  let product = 1;
  for (let other = first; other <= order; other++)
    if (other !== harmonic) product *= harmonic ** 2 - other ** 2;
  return 1 / product;
}

/**
 * The paper's Δ(n, β_int) = −ω_1² Σ_k x_{n,k,1} J(ω_k)/ω_k / Σ_k x_{n,k,0} R(ω_k), for β_int = `steps` × `step`. It
 * acts on Legendre moments.
 */
export function fourierEstimator(grid: LegendreGrid, steps: number, order: number): MomentEstimator {
  const lowest = (2 * Math.PI) / (grid.step * steps);
  const waves = Array.from({ length: order + 1 }, (_, harmonic) => fourierWeights(grid, steps, harmonic));
  const combine = (part: 'real' | 'imaginary', factorOf: (k: number) => number) => {
    const factors = waves.map((_, k) => factorOf(k));
    return waves[0][part].map((_, column) => sumOf(waves, (wave, k) => factors[k] * wave[part][column]));
  };
  return {
    numerator: combine('imaginary', (k) => (k === 0 ? 0 : (-lowest * coefficient(order, k, 1)) / k)),
    denominator: combine('real', (k) => coefficient(order, k, 0)),
    rate: (ratio) => ratio,
  };
}

/**
 * The same for a table of G, from its first time to that at index `steps`. Summed over k, the paper's estimator is
 * ∫ w′G / ∫ wG with the window w = sin^{2n}(πτ/β_int). Here the integrals are sums over the table, and the result is
 * the single level that gives the same ratio of sums. It is therefore exact for one level on any grid, periodic or not.
 */
export function tableEstimator(
  { times, decay, roughRate }: Signal,
  steps: number,
  order: number,
): MomentEstimator {
  const inside = times.slice(0, steps + 1);
  const frequency = Math.PI / (times[steps] - times[0]);
  const weights = (shape: (sine: number, cosine: number) => number) =>
    inside.map((time, index) => {
      const width = inside[Math.min(index + 1, steps)] - inside[Math.max(index - 1, 0)];
      const angle = frequency * (time - times[0]);
      return width * shape(Math.sin(angle), Math.cos(angle));
    });
  const numerator = weights((sine, cosine) => 2 * order * frequency * sine ** (2 * order - 1) * cosine);
  const denominator = weights((sine) => sine ** (2 * order));
  const ratioAt = (rate: number) => {
    const level = inside.map((time) => decay.value(rate, time));
    return dot(numerator, level) / dot(denominator, level);
  };
  return {
    numerator,
    denominator,
    rate: (ratio) => solveRate((rate) => ratioAt(rate) / ratio - 1, roughRate),
  };
}
