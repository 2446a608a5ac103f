import { expect, test } from 'vitest';
import { readVelocity } from '../src/commands/thermo/index.js';
import { compare } from '../src/commands/velocity/all.js';
import { magnon, magnonJson } from './magnon.js';

const quick = '--engine cpu --threads 1 --chains 2 --sweeps 200';

test('thermo fits the bilayer by default, and predicts from a given velocity', async () => {
  const result = await magnonJson(
    `thermo ${quick} --size 12 --temperatures 0.5,0.6,0.7,0.8 --velocity 2.00(1)`,
  );
  expect(result.parameters).toMatchObject({ lattice: 'bilayer', g: 2.5221, velocity: '2.00(1)' });
  expect(result.wilsonRatio.mean).toBeCloseTo(
    result.susceptibilitySlope.mean / (3 * result.energyCoefficient.mean),
  );
  expect(result.groundEnergy.systematic).toBeGreaterThan(0);
  expect(result.predictions.susceptibilitySlope.mean).toBeCloseTo(1.076 / (4 * Math.PI), 6);
});

test('a velocity is read with the error in its last digits', () => {
  expect(readVelocity('1.9001(12)')).toEqual({ mean: 1.9001, error: 0.0012 });
  expect(() => readVelocity('1.9(x)')).toThrow('not a value with an error');
});

test('--method all goes on without a method that does not hold', async () => {
  const { status, stdout } = await magnon(`velocity --method all --lattice ladder --g 20 --size 8 ${quick}`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^winding +none/m);
  expect(stdout).toMatch(/^gap +-?\d/m);
});

test('--method all leads with the most precise limit, and says when limits differ', () => {
  const entry = (method, mean, error, extrapolation) => ({
    method,
    velocity: { mean, error },
    extrapolation,
    sizes: [],
    warnings: [],
  });
  const result = compare([
    entry('first', 1.5, 0.02, {}),
    entry('second', 1.6, 0.01, {}),
    entry('third', 2, 0.001),
  ]);
  expect(
    compare([entry('first', 1.5, 0.02, {}), { ...entry('gap', 1.5, 0.01), fixedMomentum: {} }]).best,
  ).toBe('gap');
  expect(result).toMatchObject({ best: 'second', velocity: { mean: 1.6 } });
  expect(result.warnings).toEqual([expect.stringContaining('first and second methods differ by 4.5σ')]);
});
