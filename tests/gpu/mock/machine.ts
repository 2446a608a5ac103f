import { runMethod } from '@magnon/driver';
import { withRewiring } from '@magnon/engine';
import { combineEngines } from '@magnon/hardware';
import { defineModel } from '@magnon/lattice';
import { Device } from '../../../packages/sampler-gpu/src/device.js';
import { engineOn } from '../../../packages/sampler-gpu/src/engine.js';
import { napDuring } from '../../../packages/sampler-gpu/src/node/naps.js';
import { MockDevice } from './device.js';
import { toyEngine } from './toy.js';

/** One core of a server. */
const CORE_RATE = 7e7;

/** A winding run on the square lattice. */
export const squareTask = (size, rewire = 'off') =>
  withRewiring(
    {
      kind: 'thermal',
      model: defineModel({ lattice: 'square', size }),
      beta: 0.603 * size,
      measure: 'winding',
    },
    rewire,
  );

/**
 * The engines of a machine with this card, as the command makes them. Its CPU is one slow core, so that `auto` takes
 * any card. `real` is an engine that gives the replays their true cost.
 */
export function machineWith(card, clock, { real, team } = {}) {
  const device = new MockDevice(card, clock);
  const replayEngine = toyEngine(clock, { rate: CORE_RATE, real });
  const gpu = engineOn(new Device(device, napDuring), { memory: card.memory, replayEngine, team });
  const cpu = toyEngine(clock, { rate: CORE_RATE / 4 });
  return { clock, device, gpu, cpu, auto: combineEngines(gpu, cpu, console.error) };
}

/** The shares of the time in which the device ran any kernel, and that of the chains, during a call. */
export async function busyShares({ clock, device }, call) {
  const [began, before] = [clock.now(), { ...device.seconds }];
  const outcome = await call();
  const seconds = clock.now() - began;
  const sweeping = (device.seconds.sweeps - before.sweeps) / seconds;
  return { outcome, seconds, sweeping, busy: sweeping + (device.seconds.digests - before.digests) / seconds };
}

/** A whole run of these tasks in equal shares, from the first timing to the last digest. It needs no pilots. */
export function runTasks(engine, tasks, seconds) {
  const method = {
    plan: async () => ({ runs: tasks.map((task) => ({ task, thermalization: 2, share: 1 })), notes: null }),
    analyze: async () => ({ warnings: [] }),
  };
  const rewire = tasks[0].rewire ? 'on' : 'off';
  return runMethod(method, engine, { budget: { seconds }, rewire, stop: new AbortController().signal });
}
