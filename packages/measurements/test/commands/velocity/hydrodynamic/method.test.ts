import { runMethod, scheduleMethod } from '@magnon/driver';
import { defineModel } from '@magnon/lattice';
import { hydrodynamicMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { zScore } from '@magnon/statistics';
import { afterAll, expect, test } from 'vitest';
import exact from '../../../../../../tests/data/exact.json' with { type: 'json' };

const engine = await createCpuEngine({ threads: 1 });
afterAll(() => engine.dispose());

const methodOf = (model, options) =>
  hydrodynamicMethod({ modelAt: (size) => defineModel({ size, ...model }), ...options });
const measure = async (model, options, sweeps) =>
  (await runMethod(methodOf(model, options), engine, { budget: { sweeps }, chains: 2 })).result;

test('c(4) of the square lattice is the exact √(ρ_s/χ(π/2)) at β = 32', async () => {
  const { windingX2, susceptibilityQ } = exact.thermal
    .find(({ lattice }) => lattice === 'square')
    .points.find(({ beta }) => beta === 32);
  const { velocity, sizes, extrapolation } = await measure({ lattice: 'square' }, { sizes: [4] }, 8000);
  expect(Math.abs(zScore(velocity, Math.sqrt(windingX2 / 32 / susceptibilityQ)))).toBeLessThan(4);
  expect(velocity.error).toBeLessThan(0.004);
  expect(sizes).toMatchObject([{ size: 4, beta: 32, colder: { beta: 64 }, failed: [] }]);
  expect(extrapolation).toBeUndefined();
});

test('a β that is too low is caught, and its effect is in the systematic error', async () => {
  const { velocity, sizes, warnings } = await measure(
    { lattice: 'square' },
    { sizes: [4], betaRatio: 0.4 },
    4000,
  );
  expect(warnings.join()).toContain('not converged in temperature');
  expect(velocity.systematic).toBeCloseTo(sizes[0].colder.velocity.mean - velocity.mean);
});

test('the chain warns of its logarithms, and is not extrapolated', async () => {
  const { velocity, sizes, warnings } = await measure({ lattice: 'chain' }, { sizes: [8, 12, 16] }, 500);
  expect(warnings[0]).toContain('logarithmic');
  expect(velocity).toEqual(sizes[2].velocity);
});

test('a gapped bilayer is not taken for an ordered one', async () => {
  const { extrapolation, warnings } = await measure(
    { lattice: 'bilayer', g: 3 },
    { sizes: [4, 6], form: { powers: [3] } },
    300,
  );
  expect(warnings[0]).toContain('critical or gapped');
  expect(extrapolation).toBeUndefined();
});

test('small square lattices have the known c(L), and their limit is not passed off as precise', async () => {
  const { velocity, sizes, extrapolation } = await measure(
    { lattice: 'square' },
    { sizes: [6, 8, 10, 12] },
    1500,
  );
  // From a run of 200 s.
  expect(Math.abs(zScore(sizes[1].velocity, { mean: 1.6078, error: 0.0006 }))).toBeLessThan(4);
  expect(sizes[1].velocity.error).toBeLessThan(0.008);
  expect(extrapolation.form).toMatch(/^c \+ b1?\/L\^2/);
  expect(extrapolation.degreesOfFreedom).toBeGreaterThan(0);
  expect(Math.abs(zScore(velocity, 1.65875))).toBeLessThan(4);
  expect(Math.hypot(velocity.error, velocity.systematic)).toBeGreaterThan(sizes[3].velocity.error);
});

test('the sizes grow with the budget', async () => {
  const largestWith = async (affordable) => {
    const { runs } = await scheduleMethod(
      methodOf({ lattice: 'square' }),
      { thermalization: 64 },
      { engine, affordable },
    );
    return Math.max(...runs.map(({ task }) => task.model.size[0]));
  };
  expect([await largestWith(1e9), await largestWith(5e10), await largestWith(1e14)]).toEqual([20, 64, 96]);
});

test('an open lattice is refused', () => {
  expect(() => methodOf({ lattice: 'square', boundary: 'open' })).toThrow('no stiffness');
});
