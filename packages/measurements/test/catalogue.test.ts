// Every kind of measurement through the library, with no file system.
import { describeDocument, measure, StoppedError } from '@magnon/definition';
import { InputError } from '@magnon/lattice';
import { memoryFiles } from '@magnon/readers';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { crosscheck, exact, measurements, reproduce, sample, velocity } from '../src/index.js';

const engine = createSingleThreadEngine();
const chain = { lattice: 'chain', size: 4, beta: 1 };

test('a lattice file in memory serves a calculation and a simulation, which agree', async () => {
  const bonds = '[{ from = 0, to = 0, offset = [1], coupling = "g" }]';
  const files = memoryFiles({ 'wire.toml': `vectors = [[1]]\nbonds = ${bonds}` });
  const input = { ...chain, lattice: 'wire.toml', g: 2 };
  const known = await measure(exact, input, { files });
  const found = await measure(sample, { ...input, sweeps: 5000 }, { engine, files });
  expect(Math.abs(zScore(found.observables.energy, known.observables.energy))).toBeLessThan(4);
  expect(found.observables.energy.error).toBeLessThan(0.02);
  expect([known.cell, found.cell]).toMatchObject([{ bonds: [{ coupling: 'g' }] }, { name: 'wire' }]);
});

test('all methods of the velocity are compared', async () => {
  const input = { method: 'all', lattice: 'chain', sizes: [6, 8], sweeps: 1000, chains: 2 };
  const { methods, parameters } = await measure(velocity, input, { engine });
  expect(methods.map(({ method, velocity }) => [method, velocity.error > 0])).toEqual([
    ['winding', true],
    ['gap', true],
    ['hydrodynamic', true],
  ]);
  expect(parameters).toMatchObject({ estimator: 'auto', betaRatio: 8, seed: 1, engine: 'cpu' });
});

test('a crosscheck takes the engine that it is given', async () => {
  const { agree, comparisons } = await measure(
    crosscheck,
    { ...chain, kind: 'thermal', sweeps: 10 },
    { engine },
  );
  expect(agree).toBe(true);
  expect(comparisons).toContainEqual(expect.objectContaining({ engine: 'cpu', test: 'configurations' }));
});

test('rows of the paper are reproduced in memory', async () => {
  const document = await measure(reproduce, { only: ['chain-12-fit', 'triplon-3'], time: '2s' }, { engine });
  expect(Math.abs(document.rows[0].z)).toBeLessThan(4.5);
  expect(document.rows[1].verdict).toBe('unresolved');
  expect(describeDocument(document, measurements).parts).toMatchObject([{ name: 'chain-12-fit' }]);
});

test('results come on the way, and a stop keeps what was measured', async () => {
  const stopper = new AbortController();
  const early = [];
  const onInterim = (document) => early.push(document) === 2 && stopper.abort();
  const last = await measure(sample, { ...chain, time: '1h' }, { engine, stop: stopper.signal, onInterim });
  const sweeps = [...early, last].map(({ runs }) => runs[0].sweeps);
  expect(sweeps[1]).toBeGreaterThan(sweeps[0]);
  expect(sweeps[2]).toBeGreaterThanOrEqual(sweeps[1]);
  for (const document of [early[0], last])
    expect(document).toMatchObject({ partial: true, observables: { energy: { mean: expect.any(Number) } } });
});

test('a stop before any result is an error of its own', async () => {
  await expect(measure(sample, chain, { engine, stop: AbortSignal.abort() })).rejects.toThrow(StoppedError);
});

test.each([
  [{ ...chain, sweps: 5 }, 'sweps', 'sweeps'],
  [{ ...chain, size: 5 }, 'size', 'odd cycle'],
  [{ ...chain, g: 2 }, 'g', 'no coupling g'],
  [{ ...chain, lattice: 'mine.toml' }, 'lattice', 'gave no `files`'],
])('the error for %j names its parameter', async (input, key, cause) => {
  const error = await measure(sample, input, { engine }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ key, message: expect.stringContaining(cause) });
});

test('a degenerate ground state has its energy, and a warning in place of its gaps', async () => {
  // The ferromagnet's energy is −1/4 for each bond.
  const { energy, gaps, warnings } = await measure(exact, { lattice: 'chain', size: 6, delta: -1, k: 'pi' });
  expect([energy.mean, gaps]).toEqual([expect.closeTo(-0.25, 10), []]);
  expect(warnings).toEqual([expect.stringMatching(/gaps are left out.*degenerate/)]);
});
