import { defineModel } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { windingDifferences } from '../../../packages/hardware/src/bench/timing.js';
import { magnon, magnonJson } from './magnon.js';

const quick = 'bench --size 4 --time 0.05s --rounds 2 --threads 2';

test('a machine without a C compiler gets every comparison but the yardstick', async () => {
  const { ratios, warnings } = await magnonJson(quick, { env: { ...process.env, CC: 'no-such-compiler' } });
  expect(ratios.map(({ benchmark }) => benchmark)).toEqual([
    'rewire',
    'threads',
    'measure',
    'correlations',
    'projectors',
    'projectors',
    ...Array(9).fill('models'),
  ]);
  for (const { ratio, nsPerOperator } of ratios) {
    expect(ratio.mean).toBeGreaterThan(0);
    expect(nsPerOperator.subject).toBeGreaterThan(0);
  }
  expect(warnings).toEqual([expect.stringContaining('needs a C compiler')]);
});

test('the yardstick is not set against another lattice', async () => {
  const { ratios, warnings } = await magnonJson(`${quick} --lattice chain --only yardstick`);
  expect(ratios).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('square lattices')]);
});

test('the time to an error is that of the best estimator in the bins', () => {
  const plain = {
    kind: 'thermal',
    model: defineModel({ lattice: 'square', size: 4 }),
    beta: 1,
    measure: 'winding',
  };
  const sums = [0, 0, 8, 24, 8, 0, 0, 0, 60, 180, 24].map(BigInt);
  const rewired = { ...plain, rewire: { share: 0.5, rounds: [2, 3] } };
  expect(windingDifferences(plain, [{ samples: 2, sums: sums.slice(0, 6) }])).toEqual([1]);
  expect(windingDifferences(rewired, [{ samples: 2, sums }])).toEqual([2]);
});

test('an unknown benchmark is refused', async () => {
  const { status, stderr } = await magnon('bench --only speed');
  expect([status, stderr]).toEqual([2, expect.stringContaining('not one of yardstick')]);
});
