import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { createGpuEngine } from '@magnon/sampler-gpu/node';
import { expect, onTestFinished, test } from 'vitest';
import { ensembles } from '../../tools/calibration/known.js';

// A bias from too short a thermalization is the same in every chain, while the error bar shrinks with their number.
test('4096 chains of 20 sweeps on the GPU match exact diagonalization of the 4×4 lattice at β = 2.5', async () => {
  const [gpu, cpu] = [await createGpuEngine(), await createCpuEngine({ threads: 1 })];
  onTestFinished(() => Promise.all([gpu.dispose(), cpu.dispose()]));
  const { compare } = ensembles.find(({ name }) => name === 'square 4x4, β = 2.5');
  const { comparisons } = await compare(gpu, { budget: { sweeps: 20 }, chains: 4096, pilotEngine: cpu });
  expect(comparisons).toHaveLength(8);
  expect(comparisons.filter(({ z }) => !(Math.abs(z) <= 4))).toEqual([]);
  expect(comparisons.find(({ quantity }) => quantity === 'energy').estimate.error).toBeLessThan(1e-3);
});
