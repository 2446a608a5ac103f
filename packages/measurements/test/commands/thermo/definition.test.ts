import { expect, test } from 'vitest';
import { readVelocity } from '../../../src/commands/thermo/definition.js';

test('a velocity is read with the error in its last digits', () => {
  expect(readVelocity('1.9001(12)')).toEqual({ mean: 1.9001, error: 0.0012 });
  expect(() => readVelocity('1.9(x)')).toThrow('not a value with an error');
});
