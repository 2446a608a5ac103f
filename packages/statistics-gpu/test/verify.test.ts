import { expect, test } from 'vitest';
import { verifySums } from '../src/verify.js';

test('accepts rounding, and refuses a loop that stopped early or a NaN', () => {
  const verify = (sums) => () =>
    verifySums(Float32Array.of(1, 0, 2), Float32Array.of(1, 1, 0, -1, -1, 0.5), (i) => sums[i]);
  expect(verify([-1, 2.000001])).not.toThrow();
  expect(verify([1, 1])).toThrow(/disagrees/);
  expect(verify([-1, NaN])).toThrow(/disagrees/);
});
