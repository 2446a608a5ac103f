import { expect } from 'vitest';

/**
 * Chains of an AR(1) process of unit variance, whose integrated autocorrelation time is exactly
 * (1 + ρ)/(2 (1 − ρ)), in rows of `rowLength` steps. They start in equilibrium, plus `offset`.
 */
export function autoregressive(random, { chains, rows, rowLength = 1, time = 0.5, offset = 0 }) {
  const rho = (2 * time - 1) / (2 * time + 1);
  const noise = Math.sqrt(1 - rho ** 2);
  return Array.from({ length: chains }, () => {
    let value = random.normal() + offset;
    const row = () => {
      let total = 0;
      for (let step = 0; step < rowLength; step++) {
        total += value;
        value = rho * value + noise * random.normal();
      }
      return [total / rowLength];
    };
    return { rows: repeat(rows, row), weights: repeat(rows, () => rowLength) };
  });
}

/** Bins that average `weight` independent measurements of the given mean and unit variance. */
export function normalBins(random, weights, mean = 0) {
  return { rows: weights.map((weight) => [mean + random.normal() / Math.sqrt(weight)]), weights };
}

export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;
export const spread = (values) => Math.sqrt(average(values.map((v) => v ** 2)) - average(values) ** 2);

/** Mean 0 and standard deviation 1, each within 4σ. */
export function expectStandardNormal(scores) {
  expect(Math.abs(average(scores))).toBeLessThan(4 / Math.sqrt(scores.length));
  expect(Math.abs(spread(scores) - 1)).toBeLessThan(4 / Math.sqrt(2 * scores.length));
}
