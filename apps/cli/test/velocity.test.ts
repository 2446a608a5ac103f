import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { magnon, magnonJson } from './magnon.js';

const winding = 'velocity --method winding --engine cpu --chains 4 --sweeps 2000';

test('the document has the velocity, each β* and the form that was asked for', async () => {
  const { velocity, sizes, extrapolation, parameters } = await magnonJson(
    'velocity --method winding --engine cpu --chains 4 --sweeps 20000 --lattice chain --sizes 16,8,12 --form 2',
  );
  expect(Math.abs(zScore(velocity, Math.PI / 2))).toBeLessThan(4);
  expect(velocity.systematic).toBeGreaterThan(0);
  // Each size has an error of about 1.5/√(4 × 20,000 sweeps) = 0.005.
  expect(velocity.error).toBeLessThan(0.015);
  expect(Math.abs(zScore(sizes[0].betaStar, 5.105021733))).toBeLessThan(4);
  expect(sizes.map(({ size }) => size)).toEqual([8, 12, 16]);
  expect(sizes[0].velocity.mean * sizes[0].betaStar.mean).toBeCloseTo(8);
  expect(extrapolation.form).toBe('c + b/L^2');
  expect(parameters).toMatchObject({ method: 'winding', lattice: 'chain', sizes: [8, 12, 16], form: '2' });
});

test('a single size with unequal sides keeps them, and gives both velocities', async () => {
  const { status, stdout } = await magnon(`${winding} --size 6x4`);
  expect(status).toBe(0);
  expect(stdout.match(/^c_[xy] = \d\.\d+\(\d+\) {2}\(not extrapolated\)/gm)).toHaveLength(2);
  expect(stdout).toMatch(/y +6 +6x4 /);
});

test.each([
  ['--sizes 8,9', 'odd cycle'],
  ['--lattice chain --sizes 8,200000', 'memory'],
  ['--size 8 --sizes 8,12', 'not both'],
  ['--boundary open', 'open direction'],
])('velocity %s is bad input', async (flags, message) => {
  expect(await magnon(`${winding} ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
