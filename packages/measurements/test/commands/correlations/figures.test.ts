import { expect, test } from 'vitest';
import { decayFigure } from '../../../src/commands/correlations/figures.js';

const decayOf = (means) =>
  decayFigure(
    { size: [8], isotropic: true },
    means.map((mean, distance) => ({ distance, zz: { mean, error: 0.001 } })),
  );

test('a correlation that vanishes by chance does not stretch the axis of the decay', () => {
  const { y, series } = decayOf([0.25, -0.1, 1e-10, -0.0005]);
  expect(y.from).toBeCloseTo(0.0001, 12);
  expect(series.map(({ points }) => points.map((point) => point.y))).toEqual([[0.25, 0.1, 0.0005]]);
  expect(decayOf([0.25, -0.1]).y.from).toBeUndefined();
});
