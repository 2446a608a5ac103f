import { expect, test } from 'vitest';
import { magnonTerms } from '../../../src/commands/order/magnons.js';
import { seriesOf, symmetryFor } from './synthetic.js';

function termsOf(model, stiffness, susceptibility, betaRatio) {
  const symmetry = symmetryFor(model);
  const [one] = seriesOf({ betaRatio, transverse: symmetry.transverse });
  return magnonTerms(one, stiffness, susceptibility, symmetry);
}

test.each([
  [{ lattice: 'square' }, 3, 'square'],
  [{ lattice: 'bilayer', g: -1, delta: 0.5 }, 2, 'square'],
  [{ lattice: 'honeycomb' }, 3, 'hexagonal'],
  [{ lattice: 'dimer', g: 1.5 }, 3, undefined],
  [{ lattice: 'cubic', spin: 1 }, 3, undefined],
])('%j has %d components and the torus %s', (model, components, torus) => {
  const found = symmetryFor(model);
  expect([found.components, found.torus]).toEqual([components, torus]);
});

test('a cold square torus has the term 0.6207465 c/(ρ_s L) of chiral perturbation theory', () => {
  expect(termsOf({ lattice: 'square' }, 0.25, 0.0625, 8).linear).toBeCloseTo((0.6207465 * 2) / 0.25, 5);
});

// Free rotors with J = χ = 1 on a square or a triangular lattice, whose stiffness for a twist along x is 1 or 2.
test.each([
  ['square', 0, 0.4],
  ['square', 0, 3],
  ['honeycomb', 1, 0.3],
  ['honeycomb', 1, 3],
])(
  'the term in 1/L of the %s torus is that of a sum over free magnons (%d, β = %d L)',
  (lattice, diagonal, ratio) => {
    const squaredAngle = (size) => {
      const step = (turns) => 2 - 2 * Math.cos((2 * Math.PI * turns) / size);
      let sum = 0;
      for (let index = 1; index < size ** 2; index++) {
        const [n, m] = [index % size, Math.floor(index / size)];
        const energy = Math.sqrt(step(n) + step(m) + diagonal * step(n + m));
        sum += 1 / (2 * energy * Math.tanh((ratio * size * energy) / 2));
      }
      return sum / size ** 2;
    };
    const { linear } = termsOf({ lattice, delta: 0 }, 1 + diagonal, 1, ratio);
    expect(linear).toBeCloseTo(200 * (squaredAngle(200) - squaredAngle(100)), 3);
  },
);

test('the known terms leave a constant times 1/L² of the structure factors of Sandvik (1997)', () => {
  // With the limits of arXiv:2601.20189, and the m_s of Phys. Rev. B 82, 024407.
  const { linear, logarithmic } = termsOf({ lattice: 'square' }, 0.180752, 0.06569, 8);
  const [small, large] = [
    [8, 3.7939],
    [16, 11.352],
  ].map(
    ([size, factor]) =>
      (3 * factor) / 0.30743 ** 2 - size ** 2 - linear * size - logarithmic * Math.log(size),
  );
  // Without the logarithm the two differ by 2.3.
  expect(Math.abs(large - small)).toBeLessThan(0.3);
});
