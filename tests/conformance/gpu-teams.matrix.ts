// The whole suite for each team size, which takes most of an hour on a software adapter: `npm run test:teams`.
import { withRewiring } from '@magnon/engine';
import { defineModel } from '@magnon/lattice';
import { expect, onTestFinished, test } from 'vitest';
import { engineOn, withPermutedLanes, withTinyTable } from '../../packages/sampler-gpu/test/devices.js';
import { conformanceSuite } from './suite.js';

const ways = [
  ...[4, 32, 64, 256].map((team) => [`teams of ${team}`, team, []]),
  ['teams of 64 with their lanes permuted', 64, [withPermutedLanes]],
  ['teams of 4 with a tiny table of reservations', 4, [withTinyTable]],
];

for (const [name, team, changes] of ways)
  conformanceSuite(name, () => engineOn(changes, { team }), { mostChains: 9 });

test.each(['off', 'on'])(
  'at L = 64 with the default limits and rewiring %s, 256 lanes are mostly busy and 50 times shallower than one',
  async (choice) => {
    const engine = await engineOn([]);
    onTestFinished(() => engine.dispose());
    const model = defineModel({ lattice: 'square', size: 64 });
    const task = withRewiring({ kind: 'thermal', model, beta: 38.6, measure: 'winding' }, choice);
    const [alone, team] = [await engine.countSteps(task, 1), await engine.countSteps(task, 256)];
    const depthOf = (passes) => passes.reduce((sum, { depth }) => sum + depth, 0);
    const busy = Object.fromEntries(team.map(({ pass, steps, depth }) => [pass, steps / depth / 256]));
    expect(busy.diagonal).toBeGreaterThan(0.6);
    expect(busy.loops).toBeGreaterThan(0.7);
    expect(depthOf(alone) / depthOf(team)).toBeGreaterThan(50);
  },
);
