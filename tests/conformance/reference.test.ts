// The other engines are compared with this one, so what holds for it holds for them.
import { createHash } from 'node:crypto';
import { addBins, digestSnapshot } from '@magnon/engine';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { expect, test } from 'vitest';
import { bareTaskOf, kinds, models, otherModels, taskOf } from './models.js';
import { contractTests, play } from './suite.js';

const engine = createReferenceEngine();

/** The starts of the chains' digest and of a hash of all their sums, as the release e8cacb7 gives them. */
const RELEASED = [
  ['thermal', 'bilayer', 'f0feb4a97cf7', '3ceca61edaca'],
  ['rewired', 'bilayer', 'f0feb4a97cf7', 'bad8265416ef'],
  ['trace', 'bilayer', 'edfd022db0d3', 'a8e8b2ebea1a'],
  ['power', 'bilayer', '0b7b01779d22', 'f659a487a036'],
  ['exponential', 'bilayer', '5ebca7ce6f42', '4f7ca945413d'],
  ['spectra', 'bilayer', 'f0feb4a97cf7', '898189fccdeb'],
  ['thermal', 'open square', '5eb00e1b7dad', '334e929af0a7'],
  ['power', 'own cell', '408eed4238ef', '34b8cdb6bf34'],
  ['exponential', 'honeycomb', '72b442bd5773', '778aaed667ec'],
  ['thermal', 'spin 3/2', '72737a9f1d58', 'fd71ddf3e72b'],
  ['rewired', 'spins 1/2 to 9/2', '46ef3f139fa9', '616b65a556c4'],
  ['trace', 'spin 1', '8f5c00298c7b', '6eef6fb1e876'],
  ['thermal', 'Δ = 0.5', '04860f34503d', 'f595bb1e0e57'],
  ['thermal', 'Δ = −1', '7ae3811e4728', '0671c9f726b9'],
  ['trace', 'a triangular ferromagnet with Δ = −0.5', 'c4a89a7d3fed', 'a8f337d4fe1b'],
  ['spectra', 'spin 1 with mixed signs and Δ = 0.5', 'd2a948c87e2c', 'a468207b0c12'],
  ['rewired', 'a graph with random couplings', '73d63b0e69db', '82f61389eaa4'],
  ['thermal', 'a graph with random signs and Δ', '2d070158a504', '3136b90d5d28'],
  ['spectra', 'a graph with random signs and Δ', '2d070158a504', '3a66cbe8e984'],
];

test.each(RELEASED)('the %s chain of %s has the bits of the release', async (kind, name, digest, sums) => {
  const task = taskOf(kind, { ...models, ...otherModels }[name]);
  const { bins, snapshots } = await play(engine, [{ task, seed: 1, chains: 3, groupSize: 2 }]);
  const text = bins[0]
    .flat()
    .map((bin) => bin.sums)
    .join(';');
  const found = [digestSnapshot(snapshots[0]), createHash('sha256').update(text).digest('hex')];
  expect(found.map((hash) => hash.slice(0, 12))).toEqual([digest, sums]);
});

contractTests(() => engine);

test.each(kinds)('what a %s chain measures does not change it', async (kind) => {
  const task = taskOf(kind, models.ladder);
  const { snapshots } = await play(
    engine,
    [task, bareTaskOf(task)].map((either) => ({ task: either, seed: 6, chains: 2 })),
  );
  expect(digestSnapshot(snapshots[0])).toBe(digestSnapshot(snapshots[1]));
});

test('the spectra change neither the chain nor any other column', async () => {
  const task = { ...taskOf('thermal', models.bilayer), measure: 'winding' };
  const specs = [task, { ...task, correlations: true }].map((task) => ({ task, seed: 18, chains: 1 }));
  const played = await play(engine, specs);
  expect(digestSnapshot(played.snapshots[1])).toBe(digestSnapshot(played.snapshots[0]));
  const [plain, extended] = played.bins.map(([[{ sums }]]) => sums);
  expect(extended.slice(0, plain.length)).toEqual(plain);
});

test('a group has the sums of its chains, also where a range starts inside it', async () => {
  const spec = { task: taskOf('thermal', models.chain), seed: 9 };
  const specs = [
    { ...spec, chains: 6 },
    { ...spec, firstChain: 1, chains: 5, groupSize: 3 },
  ];
  const {
    bins: [single, grouped],
    snapshots,
  } = await play(engine, specs, { binSweeps: [2] });
  const sumOf = (first, end) => [single.slice(first, end).flat().reduce(addBins)];
  expect(grouped).toEqual([sumOf(1, 3), sumOf(3, 6)]);
  expect(snapshots[1]).toEqual(snapshots[0].slice(1));
});

test('seeds 1 and 2 with four chains each give eight different chains', async () => {
  const { snapshots } = await play(
    engine,
    [1, 2].map((seed) => ({ task: taskOf('thermal', models.square), seed, chains: 4 })),
  );
  expect(new Set(snapshots.flat().map(({ operators }) => operators.join())).size).toBe(8);
});
