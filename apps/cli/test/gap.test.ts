import { zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { magnon, magnonJson } from './magnon.js';

const chains = '--engine cpu --threads 1 --chains 4';
const budget = `${chains} --sweeps 1000`;

test('gap gives the energy and the gaps in the order asked for, with its parameters', async () => {
  const { energy, gaps, parameters } = await magnonJson(
    `gap --lattice chain --size 12 --k pi+1 --k pi --method moments --projection 5 ${budget}`,
  );
  // By exact diagonalization; see tests/data/exact.json.
  expect(Math.abs(zScore(energy, -0.4489492431))).toBeLessThan(4);
  expect(gaps.map(({ k }) => k)).toEqual(['pi+1', 'pi']);
  expect(Math.abs(zScore(gaps[1].gap, 0.3558475137))).toBeLessThan(4);
  expect(gaps[1].projection).toMatchObject({ projector: 'exponential', length: 5 });
  expect(parameters).toMatchObject({ k: ['pi+1', 'pi'], method: 'moments', projection: 5 });
});

test('a path may start at k = 0', async () => {
  const { stdout } = await magnon(
    `dispersion --lattice chain --size 8 --k 0 --k pi/2 --method ratio ${budget}`,
  );
  expect(stdout.match(/^\d(?= +\d\.\d+\(\d+\))/gm)).toEqual(['1', '2']);
});

test("the chain's two velocities at L = 32 are those of the Bethe ansatz", async () => {
  const { estimator, velocity, uniform, warnings } = await magnonJson(
    `velocity --method gap --lattice chain --size 32 ${chains} --sweeps 10000`,
  );
  expect(estimator).toBe('chain');
  expect(Math.abs(zScore(velocity, 1.52533))).toBeLessThan(4);
  expect(Math.abs(zScore(uniform.value, 1.58528))).toBeLessThan(4);
  expect(Math.max(velocity.error, uniform.value.error)).toBeLessThan(0.1);
  expect(warnings.join()).toContain('converge slowly');
});

test('a gapped velocity names its estimator and shows both orders of limits', async () => {
  const { stdout } = await magnon(`velocity --method gap --lattice ladder --g 2 --sizes 8,12,16 ${budget}`);
  expect(stdout).toMatch(/^Estimator: gapped[^]*Simultaneous limit[^]*^c = .*at fixed q/m);
});

test.each([
  ['gap --lattice chain --size 10 --k pi/2', 'not on the grid'],
  ['gap --size 4 --k 0,0', 'no weight'],
  ['gap --lattice chain --size 7 --boundary open', 'unequal size'],
  ['gap --size 4 --method moments --projector power', 'exponential projector'],
  ['gap --size 4 --step 0.5', 'whole number of operators'],
  ['dispersion --size 4 --k pi,pi', 'two corners'],
  ['velocity --method gap --boundary open', 'periodic'],
  ['velocity --method gap --estimator chain', 'one dimension'],
])('%s is bad input', async (args, message) => {
  expect(await magnon(`${args} ${budget}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
