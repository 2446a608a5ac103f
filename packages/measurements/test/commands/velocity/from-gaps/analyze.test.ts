import { buildLattice, defineModel, orderingMomentum } from '@magnon/lattice';
import { seededRandom } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { analyzeGapVelocity } from '../../../../src/commands/velocity/from-gaps/analyze.js';
import { fixedWaves, momentaFor } from '../../../../src/commands/velocity/from-gaps/momenta.js';

const SIZES = [8, 12, 16, 18, 24];
const VELOCITY = 1.7;

/**
 * The analysis of gaps `gapAt(q, L)`, each with its own error, and one that all gaps of a size share.
 * `systematic` is relative to the gap.
 */
function analyze(
  estimator,
  gapAt,
  { sizes = SIZES, lattice: name = 'square', own = 1e-3, shared = 0, systematic, suited } = {},
) {
  const random = seededRandom(1);
  const draws = () => Array.from({ length: 2000 }, () => random.normal());
  const all = sizes.map((size) => {
    const lattice = buildLattice(defineModel({ lattice: name, size }));
    const common = draws();
    const readings = momentaFor(estimator, lattice, fixedWaves(estimator, sizes)).map((momentum) => {
      const harmonic = momentum.k[0] - orderingMomentum(lattice).k[0];
      const mean = gapAt((2 * Math.PI * harmonic) / lattice.lengths[0], size);
      const values = draws().map((draw, index) => mean + own * draw + shared * common[index]);
      return {
        momentum,
        measured: { gap: { mean, systematic: systematic && systematic * mean } },
        values,
        findings: [],
        doubts: [],
      };
    });
    return { size, lattice, readings };
  });
  const exponent = { gapped: 0, critical: 1, chain: 1, ordered: 1.8 }[suited ?? estimator];
  return analyzeGapVelocity(all, {
    estimator,
    phase: { sizes: [8, 16], exponent, suited: suited ?? estimator },
  });
}

const critical = (q, size) => VELOCITY * q * (1 - 0.04 * q ** 2) + 0.6 / size;

test('at a critical point the limit at fixed q is right, and the simultaneous one is B/2π too high', () => {
  const { velocity, simultaneous, fixedMomentum, warnings } = analyze('critical', critical);
  expect(velocity.mean).toBeCloseTo(VELOCITY, 8);
  expect(velocity.systematic).toBeGreaterThan(0);
  expect(simultaneous.value.mean).toBeCloseTo(VELOCITY + 0.6 / (2 * Math.PI), 8);
  expect(fixedMomentum.momenta.map(({ wavelength }) => wavelength)).toEqual([4, 6, 8]);
  expect(warnings).toEqual([]);
});

test('the systematic error covers a correction that falls as 1/L², not 1/L', () => {
  const { velocity } = analyze('critical', (q, size) => VELOCITY * q + 4 / (q * size ** 2));
  expect(Math.abs(velocity.mean - VELOCITY)).toBeGreaterThan(0.005);
  expect(velocity.systematic).toBeGreaterThanOrEqual(0.999 * Math.abs(velocity.mean - VELOCITY));
});

test('one size at a critical point warns of the order of limits', () => {
  const { velocity, fixedMomentum, warnings } = analyze('critical', critical, { sizes: [16] });
  expect(fixedMomentum).toBeUndefined();
  expect(velocity.mean).toBeCloseTo(critical(Math.PI / 8, 16) / (Math.PI / 8));
  expect(warnings.join()).toContain('too high at a critical point');
});

test('both orders of limits agree in a gapped phase', () => {
  const gapAt = (q) => Math.hypot(1.2, VELOCITY * q * (1 - 0.04 * q ** 2));
  const { velocity, simultaneous, secondHarmonic } = analyze('gapped', gapAt);
  for (const { mean } of [velocity, simultaneous.value, secondHarmonic.value])
    expect(mean).toBeCloseTo(VELOCITY, 8);
});

test('noise that two gaps share cancels in their difference', () => {
  const gapAt = (q, size) => 4 / size + VELOCITY * Math.abs(q);
  const { sizes, warnings } = analyze('chain', gapAt, { lattice: 'chain', sizes: [16], shared: 0.1 });
  expect(sizes[0].velocity.mean).toBeCloseTo(VELOCITY, 8);
  expect(sizes[0].velocity.error / ((Math.SQRT2 * 1e-3) / (Math.PI / 8))).toBeCloseTo(1, 1);
  expect(warnings.join()).toContain('converge slowly');
});

test('an ordered phase gives 1/(2χ⊥) per site, and q in inverse bond lengths', () => {
  const gapAt = (q, size) => (q === 0 ? (2 * (6 - 9 / size)) / (2 * size ** 2) : VELOCITY * q);
  const { velocity, rotor } = analyze('ordered', gapAt, { lattice: 'honeycomb', own: 1e-6 });
  expect(velocity.mean).toBeCloseTo(VELOCITY, 6);
  expect(rotor.value.mean).toBeCloseTo(6, 6);
});

test("the gaps' systematic errors reach c(L), and add in quadrature", () => {
  const [systematic, q] = [1e-4, Math.PI / 8];
  const at16 = (estimator, gapAt, lattice) => analyze(estimator, gapAt, { lattice, sizes: [16], systematic });
  const expectScaled = (value, factor) => expect(value.systematic / (factor * systematic)).toBeCloseTo(1, 2);

  const chain = at16('chain', (q) => 0.25 + VELOCITY * Math.abs(q), 'chain');
  expectScaled(chain.sizes[0].velocity, Math.hypot(0.25 + VELOCITY * q, 0.25) / q);
  expectScaled(chain.uniform.points[0].value, chain.uniform.points[0].value.mean);
  const ordered = at16('ordered', (q) => 0.05 + VELOCITY * q);
  expectScaled(ordered.sizes[0].velocity, 0.05 / q + VELOCITY);
  expectScaled(ordered.rotor.points[0].value, (0.05 * 16 ** 2) / 2);
  // c = √(Δ² − Δ₀²)/q moves by Δ/(c q²) with Δ, and by Δ₀/(c q²) with Δ₀.
  const gapped = at16('gapped', (q) => Math.hypot(1.2, VELOCITY * q));
  expectScaled(
    gapped.sizes[0].velocity,
    Math.hypot(1.2 ** 2 + (VELOCITY * q) ** 2, 1.2 ** 2) / (VELOCITY * q ** 2),
  );
});

test.each([
  ['ordered', (q, size) => (q === 0 ? 10 / size ** 2 : VELOCITY * q)],
  ['critical', (q) => VELOCITY * q],
  ['gapped', (q) => VELOCITY * Math.hypot(0.01, q)],
])('a bias of 1 in 1000 in all gaps reaches the %s limit whole', (estimator, gapAt) => {
  const { velocity, rotor } = analyze(estimator, gapAt, { own: 1e-7, systematic: 1e-3 });
  for (const { mean, systematic } of [velocity, ...(rotor ? [rotor.value] : [])])
    expect(systematic / mean).toBeGreaterThan(0.99e-3);
  expect(analyze(estimator, gapAt, { own: 1e-7 }).velocity.systematic).toBeLessThan(1e-5);
});

test('an estimator that does not suit the phase gets a warning', () => {
  const { warnings } = analyze('ordered', critical, { suited: 'critical' });
  expect(warnings[0]).toContain('calls for the critical estimator');
});
