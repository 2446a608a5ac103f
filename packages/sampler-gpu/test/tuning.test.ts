import { expectedOperators, withRewiring } from '@magnon/engine';
import { defineModel, InputError } from '@magnon/lattice';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { kinds, models, taskOf } from '../../../tests/conformance/models.js';
import { expectSame, play } from '../../../tests/conformance/suite.js';
import { TimedChains } from '../src/timed-chains.js';
import { checkFit } from '../src/fit.js';
import { createGpuEngine, DeviceError } from '../src/index.js';
import { layoutOf } from '../src/layout.js';
import { placeChains } from '../src/placement.js';
import { teamConstants } from '../src/team.js';
import { defaultChains, fastestTeam, fillingLoad, trialTask } from '../src/tuning.js';
import { asHardware, defaultDevice, engineOn, withLimits } from './devices.js';

const square = (size) => ({
  kind: 'thermal',
  model: defineModel({ lattice: 'square', size }),
  beta: 0.603 * size,
  measure: 'winding',
});

/** The limits of a desktop GPU, and WebGPU's defaults. */
const desktop = {
  memory: 2e9,
  binding: 2 ** 31 - 256,
  banks: 3,
  workgroups: 65535,
  lanes: 1024,
  sharedBytes: 2 ** 15,
};
const defaults = { ...desktop, binding: 2 ** 27, banks: 1, lanes: 256, sharedBytes: 2 ** 14 };

afterEach(() => vi.restoreAllMocks());

describe('the default chains', () => {
  const invocationsAtOnce = (task, team, room) => {
    const specs = [{ task, seed: 1, chains: defaultChains(task, team, room, { software: false }) }];
    checkFit(specs, team, room);
    expect(placeChains(specs, [layoutOf(task, team)], room)).toHaveLength(1);
    return team * specs[0].chains;
  };

  test.each(['off', 'on'])(
    'keep 30,000 invocations at work at L = 128 in 2 GB, with rewiring %s',
    (choice) => {
      expect(invocationsAtOnce(withRewiring(square(128), choice), 256, desktop)).toBeGreaterThan(30_000);
    },
  );

  test('grow with the memory past one binding, and still share a dispatch', () => {
    const [small, large] = [2e9, 6e9].map((memory) =>
      invocationsAtOnce(square(256), 256, { ...desktop, memory }),
    );
    expect(large).toBeGreaterThanOrEqual(3 * small);
  });

  test('are no more than run side by side', () => {
    expect(invocationsAtOnce(square(128), 256, defaults)).toBeLessThan(30 * 256);
  });

  test('are fewer for larger teams', () => {
    const chains = [1, 32, 256].map((team) => invocationsAtOnce(square(16), team, desktop) / team);
    expect(chains).toEqual([16384, 4096, 512]);
  });
});

test.each([
  [16, true, true],
  [64, true, false],
  [512, false, false],
])('at L = %i, workgroup memory holds the colours: %s, and the paths: %s', (size, colours, paths) => {
  const { SHARED_COLOUR_WORDS, SHARED_ENDS } = teamConstants(256, size * size, defaults);
  expect([SHARED_COLOUR_WORDS > 0, SHARED_ENDS > 0]).toEqual([colours, paths]);
});

test.each([0, 3, 1.5, 512, NaN, '4'])(
  'a team of %s is refused with the sizes that there are',
  async (team) => {
    const device = await defaultDevice();
    onTestFinished(() => device.destroy());
    expect(() => createGpuEngine(device, { team })).toThrow(InputError);
    expect(() => createGpuEngine(device, { team })).toThrow(/power of two from 1 to 256/);
  },
);

test.each([
  [1, [64, 128, 32, 1]],
  [64, [64, 128, 32]],
  [256, [64, 128, 256]],
])('the search finds a peak at %i lanes, and times no more than it needs', async (peak, expected) => {
  const speedOf = vi.fn(async (team) => -Math.abs(Math.log(team / peak)));
  expect(await fastestTeam([1, 32, 64, 128, 256], 64, speedOf)).toBe(peak);
  expect(speedOf.mock.calls.flat()).toEqual(expected);
});

test.each([
  ['a weak card', 4e3, 2.5e4, [], 2 ** 13],
  ['a middling card', 2e4, 2.5e4, [], 2 ** 15],
  ['a strong card', 1e5, 2e5, [], 2 ** 17],
  ['a strong card with slow lanes', 1e5, 1e4, [], 2 ** 17],
  ['a strong card that starts cold', 1e5, 1e4, [0.2], 2 ** 17],
  ['a strong card whose timing is held up once', 1e5, 1e4, [1, 0.1], 2 ** 17],
])('%s is filled', async (_, resident, perLane, disturbances, load) => {
  const speedAt = async (lanes) => (disturbances.shift() ?? 1) * perLane * Math.min(lanes, resident);
  expect(await fillingLoad(2 ** 17, speedAt)).toBe(load);
});

test('the search passes over teams that the device refuses', async () => {
  const speedOf = async (team) => (team > 32 ? Promise.reject(new DeviceError('refused')) : team);
  expect(await fastestTeam([1, 32, 64, 128, 256], 128, speedOf)).toBe(32);
});

test.each(kinds)('a trial of a long %s string is short, and on the same lattice', (kind) => {
  const longer = {
    power: { step: 4096, margin: 300 },
    exponential: { step: 1, margin: 300 },
    trace: { step: 1, window: 600 },
  }[kind] ?? {
    beta: 600,
  };
  const task = { ...taskOf(kind, square(64).model), ...longer };
  expect(trialTask(task).model).toBe(task.model);
  expect(expectedOperators(trialTask(task))).toBeLessThan(expectedOperators(task) / 20);
});

test('auto times the candidates once, and then runs and suggests chains by the fastest', async () => {
  const narrow = (device) => withLimits(device, { maxComputeWorkgroupSizeX: 32 });
  const engine = await engineOn([asHardware, narrow], { memory: 2e5 });
  onTestFinished(() => engine.dispose());
  const task = { ...taskOf('thermal', models.square), measure: 'winding' };
  const { secondsPerSweep } = TimedChains.prototype;
  // The trials run, but the clock is made to favour teams.
  vi.spyOn(TimedChains.prototype, 'secondsPerSweep').mockImplementation(async function (kind) {
    expect(await secondsPerSweep.call(this, kind)).toBeGreaterThan(0);
    return this.buffers.team ** -2;
  });
  const guess = engine.suggestChains(task);
  expect(engine.team).toBeUndefined();
  expect(await engine.chooseTeam(task)).toBe(32);
  expect(engine.suggestChains(task)).toBeLessThan(guess);

  const specs = [{ task, seed: 1, chains: engine.suggestChains(task) }];
  const settings = { thermalization: 1, binSweeps: [1] };
  expectSame(await play(engine, specs, settings), await play(createReferenceEngine(), specs, settings));
  expect([engine.team, engine.teamTimings.map(({ team }) => team)]).toEqual([32, [1, 32]]);
});
