import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineModel } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { simulate } from '../src/index.js';

const task = {
  kind: 'thermal',
  model: defineModel({ lattice: 'chain', size: 4 }),
  beta: 1,
  measure: 'winding',
};

/** Runs chains that do nothing, and whose copies arrive as `snapshotBehind` says. */
function run(sweeps, snapshotBehind, onSlice) {
  const chains = {
    sample: (pieces) => nextTurn([[pieces.map((samples) => ({ samples, sums: [] }))]]),
    snapshot: async () => [[]],
    snapshotBehind,
    dispose() {},
  };
  const runs = [{ spec: { task, seed: 1, chains: 1 }, thermalization: 0, goal: { sweeps }, maxBins: 4 }];
  return simulate({ checkFit() {}, open: async () => chains }, runs, { onSlice });
}

test.each([2, 50])('a checkpoint that fails on its way fails a run of %i sweeps', async (sweeps) => {
  const failing = () => Promise.reject(new Error('wrong numbers'));
  await expect(run(sweeps, failing, (batch) => batch.checkpointBehind())).rejects.toThrow('wrong numbers');
});

test('a second checkpoint is declined while one is on its way, and the end drops that one', async () => {
  const [signals, answers] = [[], []];
  const endless = (signal) => new Promise(() => signals.push(signal));
  await run(50, endless, async (batch) => answers.push(await batch.checkpointBehind()));
  expect(answers.slice(0, 2)).toEqual([true, false]);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
});
