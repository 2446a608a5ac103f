import { runMethod } from '@magnon/driver';
import { defineModel, graphCell, InputError } from '@magnon/lattice';
import { measureThermal, thermalMethod } from '@magnon/measurements';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';

const taskOf = (options, beta) => ({
  kind: 'thermal',
  model: defineModel(options),
  beta,
  measure: 'winding',
});
const square = taskOf({ lattice: 'square', size: 4 }, 2);

/** Four chains of 64 bins, whose number of operators is `offset` plus the noise; every other column is noise. */
function recordOf({ offset = 0n, noise, binSweeps = 16 }) {
  const random = seededRandom(2);
  const binOf = () => {
    const sums = Array(6).fill(0n);
    for (let sweep = 0; sweep < binSweeps; sweep++) {
      const order = offset + BigInt(Math.round(noise()));
      const others = [0, 1, 2, 3].map(() => BigInt(Math.round(100 + 10 * random.normal())));
      [order, order * order, ...others].forEach((value, column) => (sums[column] += value));
    }
    return { samples: binSweeps, sums };
  };
  return {
    spec: { task: square },
    digest: '',
    bins: [0, 1, 2, 3].map(() => Array.from({ length: 64 }, binOf)),
  };
}

/** An AR(1) process of deviation 100 and autocorrelation time τ. */
function process(time) {
  const random = seededRandom(1);
  const memory = (2 * time - 1) / (2 * time + 1);
  let value = 0;
  return () => (value = memory * value + 100 * Math.sqrt(1 - memory ** 2) * random.normal());
}

const sample = async (task, settings) =>
  (await runMethod(thermalMethod(task), createReferenceEngine(), settings)).result;

test('the variance of n keeps its digits when the mean is 10⁹ times the spread', () => {
  const offset = 10n ** 11n;
  const [small, large] = [0n, offset].map(
    (shift) => measureThermal(recordOf({ offset: shift, noise: process(0.5) })).observables.specificHeat,
  );
  // C = (variance − ⟨n⟩)/N, and n² is 10²², far beyond the integers of a double.
  expect(large.mean + Number(offset) / 16).toBeCloseTo(small.mean, 2);
  expect(large.error / small.error).toBeCloseTo(1, 3);
});

test('the autocorrelation time of the energy is that of the process', () => {
  const { diagnostics, warnings } = measureThermal(recordOf({ noise: process(4), binSweeps: 64 }));
  expect(Math.abs(zScore(diagnostics.energy.autocorrelationTime, 4))).toBeLessThan(3);
  expect(diagnostics.energy.autocorrelationTime.error).toBeLessThan(1.5);
  expect(warnings).toEqual([]);
});

test('bins shorter than the autocorrelation time are flagged on the observables that they spoil', () => {
  const { diagnostics, warnings } = measureThermal(recordOf({ noise: process(200) }));
  expect(diagnostics.energy.failed).toContain('short-bins');
  expect(diagnostics.windingX2.failed).toEqual([]);
  expect(warnings).toContainEqual(expect.stringMatching(/^energy: .*autocorrelation time/));
});

test('the history averages to the mean, and the binning curve doubles its bins', () => {
  const { observables, diagnostics } = measureThermal(recordOf({ noise: process(1) }));
  const { history, binning } = diagnostics.energy;
  expect(history.reduce((sum, { mean }) => sum + mean, 0) / history.length).toBeCloseTo(
    observables.energy.mean,
    9,
  );
  expect(history.at(-1).progress).toBe(1);
  expect(binning.slice(0, 3).map(({ binSize }) => binSize)).toEqual([16, 32, 64]);
  expect(binning[2].error).toBeCloseTo(observables.energy.error, 9);
});

test('a winding that was never seen has a warning and an error bar, and JSON can hold the result', async () => {
  const result = await sample({ ...square, beta: 1e-4 }, { budget: { sweeps: 100 }, chains: 2 });
  expect(result.observables.windingX2.mean).toBe(0);
  expect(result.diagnostics.windingX2.failed).toEqual(['rare']);
  for (const { error } of Object.values(result.observables)) expect(error).toBeGreaterThan(0);
  expect(JSON.stringify(result)).not.toContain('null');
});

test('a specific heat that rests on a few pairs of operators is too rare, though the energy is not', async () => {
  const pair = graphCell('pair', 2, [{ from: 0, to: 1, coupling: 1 }]);
  const hot = taskOf({ lattice: { ...pair, spins: [3, 1.5] } }, 0.0075);
  const { diagnostics, warnings } = await sample(hot, { budget: { sweeps: 2000 }, chains: 4 });
  expect(diagnostics).toMatchObject({ specificHeat: { failed: ['rare'] }, energy: { failed: [] } });
  expect(warnings).toEqual([expect.stringMatching(/^specificHeat: .*rare/)]);
  const warm = await sample({ ...hot, beta: 0.075 }, { budget: { sweeps: 2000 }, chains: 4 });
  expect(warm.warnings).toEqual([]);
});

test('nothing winds along an open direction, and that is no rare event', async () => {
  const open = taskOf({ lattice: 'chain', size: 6, boundary: 'open' }, 2);
  const { observables, warnings } = await sample(open, { budget: { sweeps: 2000 }, chains: 2 });
  expect(observables.stiffness).toEqual({ mean: 0, error: 0 });
  expect(warnings).toEqual([]);
});

test('few measurements are warned about, and a single one is refused', async () => {
  const { warnings } = await sample(square, { budget: { sweeps: 10 }, chains: 1 });
  expect(warnings).toContainEqual(expect.stringContaining('too few bins'));
  await expect(sample(square, { budget: { sweeps: 1 }, chains: 1 })).rejects.toThrow(InputError);
});

test('the stiffness uses the real distance across the lattice', () => {
  const record = recordOf({ noise: process(1) });
  const task = taskOf({ lattice: 'honeycomb', size: 4 }, 2);
  const { stiffness, windingX2 } = measureThermal({ ...record, spec: { task } }).observables;
  expect(stiffness.mean).toBeCloseTo(((1.5 * 4) ** 2 * windingX2.mean) / (2 * 32), 9);
});
