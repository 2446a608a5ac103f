import { extrapolate, type SizeForm, type SizePoint } from '@magnon/fitting';
import { seededRandom } from '@magnon/statistics';
import released from '../../tests/data/series-errors.json' with { type: 'json' };
import type { CoverageCase } from './coverage.js';

const SIZES = [6, 8, 10, 12, 16, 20, 24, 32, 48];
const LIMIT = 1;
/** The leading term is about this part of the limit at this size. */
const LEADING = { part: 0.02, size: 8 };
const TERMS = 5;

/**
 * Five to seven sizes from 6 to 48, with a leading power of 1 to 3. Each of the five terms has a Gaussian coefficient,
 * and is about r/L times the one before, with r from 1.5 to 14. Errors are 0.005% to 0.1%. Odd seeds take neighbouring
 * sizes from the smallest, as a short run does, and even ones take any.
 */
export function syntheticSeries(seed: number): { points: SizePoint[]; form: SizeForm } {
  const random = seededRandom(seed);
  const below = (count: number) => Math.floor(count * random.uniform());
  const count = 5 + below(3);
  const sizes = SIZES.slice(seed % 2 === 1 ? below(2) : 0);
  while (sizes.length > count) sizes.splice(seed % 2 === 1 ? count : below(sizes.length), 1);
  const power = 1 + below(3);
  const range = 1.5 + 12.5 * random.uniform();
  const error = LIMIT * 5e-5 * 20 ** random.uniform();
  const coefficients = Array.from({ length: TERMS }, () => random.normal());
  const points = sizes.map((size) => {
    const series = coefficients.reduce((sum, factor, order) => sum + factor * (range / size) ** order, 0);
    const exact = LIMIT * (1 + LEADING.part * (LEADING.size / size) ** power * series);
    return { size, value: { mean: exact + error * random.normal(), error } };
  });
  return { points, form: { powers: [power], open: true } };
}

/** The yardstick is the combined error that `extrapolate` of version 0.1.0 gave for the same series. */
export const seriesCase: CoverageCase = {
  name: 'synthetic size series',
  count: released.errors.length,
  within2: 0.95,
  within3: 0.993,
  largestError: 1.35,
  errorUnit: "of version 0.1.0's",
  draw(seed) {
    const { points, form } = syntheticSeries(seed);
    return { estimate: extrapolate(points, form).value, exact: LIMIT, unit: released.errors[seed - 1] };
  },
};
