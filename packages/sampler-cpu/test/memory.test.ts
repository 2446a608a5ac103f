import { defineModel } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { createCpuEngine } from '../src/node.js';

const specOf = (options, beta, chains = 1) => ({
  task: { kind: 'thermal', model: defineModel(options), beta, measure: 'winding' },
  seed: 1,
  chains,
});
const largest = specOf({ lattice: 'bilayer', size: 512, g: 2.522 }, 32);

test('the bilayer at L = 512, β = 32 is admitted with 2 GB, and refused with 1 GB', () => {
  expect(() => createCpuEngine({ memory: 2e9 }).checkFit([largest])).not.toThrow();
  expect(() => createCpuEngine({ memory: 1e9 }).checkFit([largest])).toThrow(/needs 1\.\d+ GB/);
});

test('the default number of chains shrinks to fit', () => {
  expect(createCpuEngine({ memory: 2e9, threads: 2 }).suggestChains(largest.task)).toBe(1);
});

test("a string past WebAssembly's addresses is refused, however much memory there is", () => {
  const spec = specOf({ lattice: 'square', size: 1024 }, 200);
  expect(() => createCpuEngine({ memory: 1e12 }).checkFit([spec])).toThrow(/one thread of the CPU engine/);
});

test.each([0, 1.5, NaN])('%d threads are refused', (threads) => {
  expect(() => createCpuEngine({ threads })).toThrow(/number of threads/);
});
