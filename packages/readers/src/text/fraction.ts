import { numberIn } from '../correlator/cells.js';

/** NaN unless the value is a number, or a fraction such as `3/2`. */
export function fractionIn(value: unknown): number {
  if (typeof value !== 'string') return typeof value === 'number' ? value : NaN;
  const [numerator, denominator = 1, ...rest] = value.split('/').map((part) => numberIn(part.trim()));
  return rest.length === 0 ? numerator / denominator : NaN;
}
