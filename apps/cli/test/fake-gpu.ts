import { expectedOperators } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { DeviceError } from '@magnon/sampler-gpu';
import { onTestFinished } from 'vitest';
import { virtualClock } from '../../../tests/gpu/mock/clock.js';

/** Replaces the clock by one that only the fake engines advance. */
export function fakeClock() {
  const clock = virtualClock({ jumps: true });
  onTestFinished(clock.restore);
  return clock;
}

/**
 * Real chains at a made-up speed: `width` of them side by side, at `perOperator` seconds each. `log` gets the batches
 * that are no trials.
 */
export async function pacedEngine(name, clock, { width, perOperator, room = Infinity, log = [] }) {
  const engine = await createSingleThreadEngine();
  const count = (specs) => specs.reduce((total, { chains }) => total + chains, 0);
  return {
    name,
    suggestChains: () => width,
    checkFit(specs) {
      if (count(specs) > room) throw new InputError('No room.');
    },
    async open(specs, snapshots) {
      // Trials have the seed 0. Only their time matters.
      const isTrial = specs[0].seed === 0;
      if (!isTrial) log.push([name, ...specs.map(({ chains }) => chains)].join(' '));
      const chains = isTrial ? undefined : await engine.open(specs, snapshots);
      const perSweep = perOperator * expectedOperators(specs[0].task) * Math.max(1, count(specs) / width);
      return {
        async thermalize(sweeps) {
          await clock.at(clock.now() + sweeps * perSweep);
          await chains?.thermalize(sweeps);
        },
        async sample(binSweeps) {
          await clock.at(clock.now() + binSweeps.reduce((sum, sweeps) => sum + sweeps) * perSweep);
          return chains?.sample(binSweeps) ?? [];
        },
        snapshot: () => chains.snapshot(),
        dispose: async () => chains?.dispose(),
      };
    },
    dispose: () => engine.dispose(),
  };
}

/**
 * A paced engine as a GPU. From the time `breaksAt` its bins are wrong. As on a real one, only a replay finds that, and
 * here there are only those of the first bins and those before a snapshot.
 */
export async function fakeGpu(clock, { breaksAt = Infinity, ...pace }) {
  const engine = await pacedEngine('gpu', clock, pace);
  let isTuned = false;
  function replay() {
    if (clock.now() >= breaksAt) throw new DeviceError('The GPU gives wrong numbers.');
  }
  return {
    ...engine,
    adapter: { name: 'Test card', software: false },
    team: 64,
    chooseTeam: async () => ((isTuned = true), 64),
    suggestChains: () => (isTuned ? pace.width : 7),
    async open(specs, snapshots) {
      const chains = await engine.open(specs, snapshots);
      let calls = 0;
      return {
        ...chains,
        snapshot: async () => (replay(), chains.snapshot()),
        async sample(binSweeps) {
          const bins = await chains.sample(binSweeps);
          if (calls++ === 0) replay();
          const spoil = (bin) => ({ ...bin, sums: bin.sums.map((sum) => sum + 1n) });
          return clock.now() >= breaksAt
            ? bins.map((groups) => groups.map((group) => group.map(spoil)))
            : bins;
        },
      };
    },
  };
}
