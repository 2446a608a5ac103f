import { expect, test } from 'vitest';
import { findChange } from '../../../src/shared/planning/pilots.js';

test.each([0.03, 0.9, 1.1, 50])('a change of sign at %s is found to within the width', async (place) => {
  const found = await findChange(async (at) => at - Math.log(place), 0, 0.05);
  expect(Math.abs(found - Math.log(place))).toBeLessThan(0.025);
});

test('a search gives up after six doublings, and says in which direction', async () => {
  const tried = [];
  const signAt = async (at) => (tried.push(Math.round(Math.exp(at))), at - Math.log(65));
  expect(await findChange(signAt, 0, 0.05)).toBe(Infinity);
  expect(tried).toEqual([1, 2, 4, 8, 16, 32, 64]);
  expect(await findChange(async () => 1, 0, 0.05)).toBe(-Infinity);
});
