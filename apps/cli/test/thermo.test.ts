import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { magnon, magnonJson } from './magnon.js';

test('thermo fits the bilayer by default, and predicts from a given velocity', async () => {
  const result = await magnonJson(
    'thermo --engine cpu --threads 1 --chains 2 --sweeps 2000 --size 16 --temperatures 0.4,0.5,0.6,0.7,0.8 --velocity 2.00(1)',
  );
  expect(result.parameters).toMatchObject({ lattice: 'bilayer', g: 2.5221, velocity: '2.00(1)' });
  // At T = 0.5, from a long run at L = 28. The paper's ground-state energy is −2.25304.
  const { susceptibility } = result.temperatures[1];
  expect(Math.abs(zScore(susceptibility, { mean: 0.0442, error: 0.0002 }))).toBeLessThan(4);
  expect(susceptibility.error).toBeLessThan(0.0006);
  expect(Math.abs(zScore(result.groundEnergy, -2.25304))).toBeLessThan(4);
  expect(Math.hypot(result.groundEnergy.error, result.groundEnergy.systematic)).toBeLessThan(0.05);
  expect(result.wilsonRatio.mean).toBeCloseTo(
    result.susceptibilitySlope.mean / (3 * result.energyCoefficient.mean),
    10,
  );
  expect(result.predictions.susceptibilitySlope.mean).toBeCloseTo(1.076 / (4 * Math.PI), 6);
});

test("the default temperatures come with a ground run, whose energy is the paper's E0", async () => {
  const { groundRun, temperatures, fits, runs } = await magnonJson(
    'thermo --engine cpu --threads 1 --chains 2 --sweeps 400 --velocity none',
  );
  expect(Math.abs(zScore(groundRun.energy, -2.25304))).toBeLessThan(4);
  // The coldest temperature's energy lies far above it.
  expect(zScore(temperatures[0].energy, groundRun.energy)).toBeGreaterThan(4);
  expect(fits.energy.points[0]).toMatchObject({ temperature: 0, value: groundRun.energy });
  expect(runs).toHaveLength(2 * temperatures.length + 2);
});

test('a search starts from one coupling, of a lattice that has one', async () => {
  expect((await magnon('thermo --find-g --g 1.0,2.0')).stderr).toContain('from one --g');
  expect((await magnon('thermo --find-g --lattice square')).stderr).toContain('no coupling g');
});

test('--method all goes on without a method that does not hold', async () => {
  const { best, sizes, methods } = await magnonJson(
    'velocity --method all --lattice ladder --g 20 --size 8 --engine cpu --threads 1 --chains 2 --sweeps 4000',
  );
  expect(methods[0]).toEqual({ method: 'winding', refused: expect.stringContaining('no β*') });
  expect(best).toBe('gap');
  // √(Δ(q)² − Δ₀²)/q at q = π/4, from `magnon exact`.
  const [{ velocity }] = sizes;
  expect(Math.abs(zScore(velocity, 4.365005))).toBeLessThan(4);
  expect(Math.hypot(velocity.error, velocity.systematic)).toBeLessThan(0.3);
});
