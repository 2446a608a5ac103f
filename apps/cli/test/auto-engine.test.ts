import { simulate } from '@magnon/engine';
import { defineModel, InputError } from '@magnon/lattice';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { expect, test } from 'vitest';
import { combineEngines } from '../src/auto-engine.js';

const taskAt = (beta) => ({
  kind: 'thermal',
  model: defineModel({ lattice: 'chain', size: 4 }),
  beta,
  measure: 'winding',
});

/** An engine with room for `room` chains, which logs the chains of each batch that it opens. */
async function logging(name, room, log) {
  const engine = await createSingleThreadEngine();
  return {
    ...engine,
    suggestChains: ({ beta }) => room / beta,
    checkFit(specs) {
      if (specs.reduce((total, { chains }) => total + chains, 0) > room) throw new InputError('No room.');
    },
    open: (specs) => (log.push([name, ...specs.map(({ chains }) => chains)].join(' ')), engine.open(specs)),
  };
}

test.each([
  [[8], ['cpu 8']],
  [[1024], ['gpu 1024']],
  [[600, 600], ['gpu 600 600']],
  [
    [1500, 1500],
    ['gpu 1500', 'gpu 1500'],
  ],
  [[2100], ['cpu 2100']],
])('runs of %j chains are opened as %j', async (counts, expected) => {
  const log = [];
  const engine = combineEngines(await logging('gpu', 2048, log), await logging('cpu', 1e6, log));
  const specs = counts.map((chains, index) => ({ task: taskAt(1 + index), seed: 1, chains }));
  await simulate(
    engine,
    specs.map((spec) => ({ spec, thermalization: 0, goal: { sweeps: 1 }, maxBins: 1 })),
  );
  expect(log).toEqual(expected);
});

test("a task of which the GPU holds too few chains gets the CPU's number", async () => {
  const engine = combineEngines(await logging('gpu', 2048, []), await logging('cpu', 16, []));
  expect([2, 4].map((beta) => engine.suggestChains(taskAt(beta)))).toEqual([1024, 4]);
});
