// Finite-size scaling with corrections and noise, in the place of the Monte Carlo. The shapes, the noise and the sizes
// of the corrections resemble those of the bilayer, but the critical point and ν are arbitrary.
import { sharesOf } from '@magnon/fitting';
import { analyzeCritical } from '../../../src/commands/critical/analyze.js';
import { spread, valueAt } from '../../../src/commands/critical/scan.js';
import { placePoints } from '../../../src/commands/critical/windows.js';

/** The relative errors of a single sweep at the crossing, and their correlation. */
const NOISE = { binderRatio: 0.6, scaledStiffness: 1.5, correlation: -0.6 };

/**
 * The two observables by size and value. `amplitude` gives each correction in units of the typical one. Their powers
 * are no multiples of one ω, so the fits are never exact. `centreAt` may move the crossing with the size.
 */
export function scalingModel({
  critical = 2.3,
  exponent = 0.7,
  omega = 0.8,
  amplitude = () => 1,
  centreAt,
} = {}) {
  const correction = (...typical) => {
    const terms = [omega, 2 * omega, 2].map((power, at) => [power, typical[at] * amplitude()]);
    return (size) => Math.exp(terms.reduce((sum, [power, factor]) => sum + factor / size ** power, 0));
  };
  const stiffness = { height: correction(-0.9, 0.8, 0.2), slope: correction(0.3, -0.5, -1) };
  const binder = { height: correction(-0.1, -0.4, -0.1), slope: correction(-0.3, 0.5, 1) };
  const bend = 0.3 * amplitude();
  return (size, value) => {
    const distance = Math.log(value / (centreAt?.(size) ?? critical));
    const x = ((1.9 * Math.expm1(bend * distance)) / bend) * (size / 4) ** (1 / exponent);
    return {
      binderRatio: binder.height(size) * (1.9 + 1 / (1 + Math.exp(0.7 - 1.6 * x * binder.slope(size)))),
      scaledStiffness:
        0.27 * stiffness.height(size) * Math.log1p(Math.exp(1.5 - 2.1 * x * stiffness.slope(size))),
    };
  };
}

function noisyPoint(model, random, size, value, sweeps) {
  const { binderRatio, scaledStiffness } = model(size, value);
  const errors = [
    NOISE.binderRatio * binderRatio,
    NOISE.scaledStiffness * Math.sqrt(0.42 * scaledStiffness),
  ].map((error) => error / Math.sqrt(sweeps));
  const first = random.normal();
  const second = NOISE.correlation * first + Math.sqrt(1 - NOISE.correlation ** 2) * random.normal();
  return {
    size,
    value,
    binderRatio: { mean: binderRatio + errors[0] * first, error: errors[0] },
    scaledStiffness: { mean: scaledStiffness + errors[1] * second, error: errors[1] },
    covariance: NOISE.correlation * errors[0] * errors[1],
    findings: [],
  };
}

/** The whole method, from the bracket on. A sweep costs L³ of the `work`, of which a core does about 10⁷ a second. */
export async function runSynthetic(model, random, { sizes, work, ...changes }) {
  const scan = { vary: 'g', between: [1.5, 4], expectation: 'power-law', ...changes };
  const probe = async (pair, window, count) => {
    const sweeps = Math.min(Math.max((0.03 * work) / sizes.length / count / pair[1] ** 3, 256), 2 ** 12);
    const values = spread(window, count).map((coordinate) => valueAt(scan, coordinate));
    return pair.map((size) => values.map((value) => noisyPoint(model, random, size, value, sweeps)));
  };
  const placed = await placePoints(scan, sizes, probe);
  const shares = sharesOf(placed.sizes.map(({ size }) => ({ size, cost: size ** 3 })));
  const points = placed.sizes.flatMap(({ size, values }, at) =>
    values.map((value) =>
      noisyPoint(model, random, size, value, (work * shares[at]) / values.length / size ** 3),
    ),
  );
  return analyzeCritical(scan, points, placed.leftAt);
}

/** A model with corrections of any size and sign, and with exponents of its own. */
export function randomModel(random) {
  const truth = { critical: 2.3, exponent: 0.55 + 0.45 * random.uniform() };
  return {
    truth,
    model: scalingModel({ ...truth, omega: 0.6 + 0.6 * random.uniform(), amplitude: random.normal }),
  };
}
