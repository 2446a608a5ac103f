import { taskOf } from '@magnon/definition';
import { runMethod, updateToTime } from '@magnon/driver';
import { usesWorms } from '@magnon/engine';
import { critical, gap, magnetization, order, sample, thermo, velocity } from '@magnon/measurements';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { expect, test } from 'vitest';

/** A device on which a sweep with worms takes `slower` times as long as one with loops. */
const deviceWith = async (slower) => ({
  ...(await createSingleThreadEngine()),
  speedsFor: async (task) => {
    const seconds = 1e-3 * (usesWorms(task) ? slower : 1);
    return [{ chains: 64, thermalizing: seconds, measuring: seconds }];
  },
});

const COMMANDS = [
  [sample, { size: '4', beta: '2' }],
  [gap, { size: '4' }],
  [order, {}],
  [thermo, {}],
  [velocity, {}],
  [velocity, { method: 'hydrodynamic' }],
  [critical, { lattice: 'bilayer', between: '1.5,6' }],
];

test.each([
  ...COMMANDS.flatMap(([command, input]) => [
    [command.name, input, 'loops', command],
    [command.name, { ...input, field: '1' }, 'worms', command],
  ]),
  ['sample', { size: '4', beta: '2', update: 'worms' }, 'worms', sample],
  ['magnetization', { fields: '0:2:1', temperature: '1' }, 'worms', magnetization],
  ['critical', { spin: '1', vary: 'single-ion', between: '0,10' }, 'worms', critical],
])('for %s with %j a device is timed with %s', async (_, input, update, command) => {
  const { method, settings } = taskOf(command, input);
  expect(await updateToTime(method, settings, await deviceWith(1))).toBe(update);
});

test('a plan with worms affords less where they are slower, and one with loops does not', async () => {
  async function affordable(field, slower) {
    const { method } = taskOf(sample, { size: '4', beta: '2', field });
    const plan = (planner) =>
      planner.affordable ? Promise.reject(planner.affordable) : method.plan(planner);
    const budget = { seconds: 10 };
    return runMethod({ ...method, plan }, await deviceWith(slower), { budget }).catch((told) => told);
  }
  expect((await affordable('1', 1)) / (await affordable('1', 50))).toBeCloseTo(50, 6);
  expect((await affordable('0', 1)) / (await affordable('0', 50))).toBe(1);
});
