import { defineModel, directionsOf } from '@magnon/lattice';
import { dot, seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { cornersAround } from '../../../../src/commands/velocity/directions/shapes.js';
import { principalVelocities } from '../../../../src/commands/velocity/directions/tensor.js';

const { cell } = defineModel({ lattice: 'honeycomb', size: 4 });
const bonds = cell.bonds.map((bond, at) => ({ ...bond, coupling: 1 + at }));
const oblique = directionsOf(defineModel({ lattice: { ...cell, bonds }, size: 4 }));

const [ERROR, CORRELATION, TRIALS] = [0.004, 0.6, 1000];
const covariance = [0, 1, 2].map((row) => [0, 1, 2].map((at) => ERROR ** 2 * (row === at ? 1 : CORRELATION)));

/** Noisy measurements of a lattice whose first principal axis is at this angle. */
function trials(first, second, angle) {
  const random = seededRandom(1);
  const axis = [Math.cos(angle), Math.sin(angle)];
  return Array.from({ length: TRIALS }, () => {
    const common = Math.sqrt(CORRELATION) * random.normal();
    const values = oblique.components.map(({ direction }) => {
      const exact = Math.sqrt(second ** 2 + (first ** 2 - second ** 2) * dot(direction, axis) ** 2);
      return { mean: exact + ERROR * (common + Math.sqrt(1 - CORRELATION) * random.normal()), error: ERROR };
    });
    return principalVelocities(oblique, values, covariance);
  });
}

test.each([
  [2, 1.2, 0.5],
  [1.2, 2, -0.3],
  [1.5, 1.5, 0],
])('the principal velocities %s and %s, and their mean, have honest errors', (first, second, angle) => {
  const found = trials(first, second, angle);
  const series = [
    found.map(({ velocities }) => zScore(velocities[0].velocity, first)),
    found.map(({ velocities }) => zScore(velocities[1].velocity, second)),
    found.map(({ meanVelocity }) => zScore(meanVelocity, Math.sqrt(first * second))),
  ];
  for (const scores of series)
    expect(Math.abs(Math.hypot(...scores) / Math.sqrt(TRIALS) - 1)).toBeLessThan(0.1);
  expect(found[0].velocities[0].direction[1]).toBeCloseTo(Math.sin(angle), 1);
});

test.each([
  [[12, 7.3], [true, false], 2],
  [[12, 8], [true, false], 1],
  [[5, 6.5, 6.5], [true, false, false], 2],
  [[4, 9.1, 14.4], [true, false, false], 3],
])('the even shapes around %j give back its logarithms', (wanted, exact, count) => {
  const corners = cornersAround(wanted, exact);
  expect(corners).toHaveLength(count);
  wanted.forEach((side, axis) => {
    const sides = corners.map(({ size }) => size[axis]);
    expect(
      sides.every((own) => (exact[axis] ? own === side : own % 2 === 0 && Math.abs(own - side) < 2)),
    ).toBe(true);
    expect(
      dot(
        corners.map(({ weight }) => weight),
        sides.map(Math.log),
      ),
    ).toBeCloseTo(Math.log(side), 3);
  });
});
