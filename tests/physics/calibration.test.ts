import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { seededRandom } from '@magnon/statistics';
import { afterAll, expect, test } from 'vitest';
import { calibrate } from '../../tools/calibration/calibrate.js';
import { thermalCases } from '../../tools/calibration/thermal.js';

const engine = await createCpuEngine({ threads: 1 });
afterAll(() => engine.dispose());

test.each(thermalCases.filter(({ name }) => name.startsWith('square')))(
  'error bars are calibrated over 50 seeds: $name',
  async (given) => {
    for (const calibration of await calibrate(given, engine, 50))
      expect(calibration).toMatchObject({ passed: true });
  },
);

test('the calibration rejects a bias, a wrong error bar and a missing value', async () => {
  const random = seededRandom(1);
  const draw = (bias, error) => ({ mean: bias + random.normal(), error });
  const given = {
    exact: { right: 0, biased: 0, small: 0, large: 0, missing: 0 },
    measure: async () => ({
      right: draw(0, 1),
      biased: draw(0.5, 1),
      small: draw(0, 0.7),
      large: draw(0, 1.4),
    }),
  };
  const results = await calibrate(given, engine, 200);
  expect(results.filter(({ passed }) => passed).map(({ quantity }) => quantity)).toEqual(['right']);
});
