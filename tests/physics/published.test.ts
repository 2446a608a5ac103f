import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { afterAll, expect, test } from 'vitest';
import { published } from '../../tools/calibration/known.js';

const cpu = await createCpuEngine();
afterAll(() => cpu.dispose());

test.each(published)('the CPU engine matches the 1997 table: $name', async ({ model, compare }) => {
  const sweeps = Math.ceil(256_000 / model.size[0] ** 2);
  const { comparisons } = await compare(cpu, { budget: { sweeps }, chains: 4 });
  expect(comparisons.filter(({ passed }) => !passed)).toEqual([]);
  expect(comparisons[0]).toMatchObject({ quantity: 'energy' });
  expect(comparisons[0].estimate.error).toBeLessThan(3e-4);
});
