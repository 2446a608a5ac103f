import { combineDigests, defaultBinning, simulate } from '@magnon/engine';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { createReferenceEngine } from '@magnon/sampler-reference';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { models, taskOf } from './models.js';

const reference = createReferenceEngine();
const task = { ...taskOf('thermal', models.ladder), measure: 'winding' };
const runOf = (sweeps, spec = {}) => ({
  spec: { task, seed: 1, chains: 4, ...spec },
  thermalization: 5,
  goal: { sweeps },
  maxBins: 8,
});
const timeless = ({ seconds, ...record }) => (expect(seconds).toBeGreaterThan(0), record);

test('an extended run has the bins and the digest of a longer one', async () => {
  const lengths = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 40 }));
  const property = fc.asyncProperty(lengths, async ([first, more]) => {
    let resume;
    await simulate(reference, [runOf(first)], { onFinished: (_, checkpoints) => (resume = checkpoints) });
    const [extended] = await simulate(reference, [runOf(first + more)], { resume });
    const [whole] = await simulate(reference, [runOf(first + more)]);
    expect(timeless(extended)).toEqual(timeless(whole));
    expect(whole.bins[0].length).toBeLessThanOrEqual(8);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test('ranges of chains add up to the whole', async () => {
  const halves = [0, 2].map((firstChain) => runOf(20, { firstChain, chains: 2 }));
  const [whole, ...parts] = await simulate(reference, [runOf(20), ...halves]);
  expect(parts.flatMap(({ bins }) => bins)).toEqual(whole.bins);
  expect(combineDigests(parts.map(({ digest }) => digest))).toBe(whole.digest);
});

test.each([1, 2, 7])('%d threads give the reference record, over many jobs', async (threads) => {
  const engine = createCpuEngine({ threads });
  const runs = [runOf(2000, { chains: 5 })];
  const [record] = await simulate(engine, runs).finally(() => engine.dispose());
  expect(timeless(record)).toEqual(timeless((await simulate(reference, runs))[0]));
});

test.each([1, 3, 64, 100, 4096, 10_000])('%d chains keep at least 128 bins', (chains) => {
  const { groupSize, maxBins } = defaultBinning(chains);
  expect((Math.ceil(chains / groupSize) * maxBins) / 2).toBeGreaterThanOrEqual(128);
});

test('a run whose time is gone before it measures still gets bins for an error bar', async () => {
  const [record] = await simulate(reference, [{ ...runOf(1), thermalization: 64, goal: { seconds: 1e-6 } }]);
  expect(record.sweeps).toBe(64);
});
