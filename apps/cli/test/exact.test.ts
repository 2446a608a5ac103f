import { expect, test } from 'vitest';
import reference from '../../../tests/data/exact.json';
import { magnon, magnonJson } from './magnon.js';

const exactly = (value) => ({ mean: expect.closeTo(value, 8), error: 0 });

test('gives thermal observables with error 0', async () => {
  const { beta, ...expected } = reference.thermal[0].points[1];
  const document = await magnonJson(`exact --lattice chain --size 8 --beta ${beta}`);
  expect(document).toMatchObject({ command: 'exact', parameters: { lattice: 'chain', beta }, warnings: [] });
  for (const [name, value] of Object.entries(expected))
    expect(document.observables[name]).toEqual(exactly(value));
});

test('gives the ground-state energy and gaps', async () => {
  const { energy, momenta } = reference.ground[0];
  expect(await magnonJson('exact --lattice chain --size 12 --k afm --k pi+1')).toMatchObject({
    energy: exactly(energy),
    gaps: [
      { k: 'pi', gap: exactly(momenta[0].gap) },
      { k: 'pi+1', gap: exactly(momenta[1].gap) },
    ],
  });
});

test('refuses a lattice that is too large', async () => {
  expect(await magnon('exact --size 6')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/36 sites.*limited to 24/),
  });
});
