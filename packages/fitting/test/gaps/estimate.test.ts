import { estimateGap, gapEstimators } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import { cpuResampler, seededRandom, zScore } from '@magnon/statistics';
import { describe, expect, test } from 'vitest';
import { correlatorOf, range } from './synthetic.js';

const GAP = 0.5;
const poles = [
  [GAP, 0.75],
  [2, 0.25],
];
const times = range(49, 0.3);
const sum = (values) => values.reduce((total, value) => total + value, 0);

function expectGap({ gap }, precision, exact = GAP) {
  expect(Math.abs(zScore(gap, exact))).toBeLessThan(4);
  expect(Math.hypot(gap.error, gap.systematic) / exact).toBeLessThan(precision);
}

describe.each(gapEstimators)('the %s estimator', (estimator) => {
  test('finds the lowest level, on any scale and from any first time', async () => {
    const correlator = correlatorOf({ poles, times, noise: 3e-4 });
    const plain = await estimateGap(correlator, { estimator });
    expectGap(plain, 0.01);
    const moved = {
      ...correlatorOf({ poles, times, noise: 3e-4, scale: -1e-30 }),
      times: times.map((t) => t + 900),
    };
    expect((await estimateGap(moved, { estimator })).gap.mean).toBeCloseTo(plain.gap.mean, 3);
  });

  test('allows for the period of a thermal correlator', async () => {
    const correlator = correlatorOf({ poles, times: range(101, 0.2), period: 20, noise: 1e-4 });
    const analysis = await estimateGap(correlator, { estimator });
    expectGap(analysis, 0.01);
    expect(analysis.correlation.times.at(-1)).toBeCloseTo(10);
  });

  test.each([
    ['starts late', range(40, 0.3).map((time) => time + 2.1), undefined],
    ['covers the middle of its period', range(61, 0.2).map((time) => time + 1), 20],
    ['covers the end of its period', range(45, 0.2).map((time) => time + 11), 20],
  ])('takes a correlator that %s', async (_, times, period) => {
    expectGap(await estimateGap(correlatorOf({ poles, times, period, noise: 1e-4 }), { estimator }), 0.01);
  });

  test('gives bins without noise an error of rounding, and says so', async () => {
    const analysis = await estimateGap(correlatorOf({ poles, times, bins: 4, noise: 0 }), { estimator });
    expectGap(analysis, 0.005);
    expect(analysis.gap.error).toBeGreaterThan(0);
    expect(analysis.warnings.join()).toContain('only that of rounding');
  });

  test('works with fewer bins than times, and says that they are few', async () => {
    const analysis = await estimateGap(correlatorOf({ poles, times, bins: 12, noise: 3e-4 }), { estimator });
    expectGap(analysis, 0.02);
    expect(analysis.warnings.join()).toContain('too few bins');
  });
});

describe('the pole fit', () => {
  test('describes itself consistently', async () => {
    const { fit, correlation } = await estimateGap(correlatorOf({ poles, times, noise: 5e-3 }));
    expect(sum(fit.poles.map(({ weight }) => weight))).toBeCloseTo(1);
    const [{ energy, weight }] = fit.poles;
    const lowest = fit.fitted[0] * weight * Math.exp(-energy * fit.times.at(-1));
    expect(fit.lastShare).toBeCloseTo(lowest / fit.fitted.at(-1), 8);
    expect(sum(fit.residuals.map((residual) => residual ** 2))).toBeCloseTo(fit.chiSquared);
    expect(sum(fit.histogram.counts)).toBe(300);
    const cut = correlation.means.findIndex((mean, time) => correlation.errors[time] > 0.05 * mean);
    expect(cut).toBeGreaterThan(24);
    expect(fit.times.at(-1)).toBe(times[cut - 1]);
  });

  test('finds the weight of the lowest level', async () => {
    const { fit } = await estimateGap(correlatorOf({ poles, times: range(16, 0.5), noise: 1e-4 }));
    expect(fit.poles[0].weight).toBeCloseTo(0.75, 2);
  });

  test('takes uneven times', async () => {
    expectGap(
      await estimateGap(correlatorOf({ poles, times: range(20).map((index) => 0.03 * index ** 2) })),
      0.02,
    );
  });

  test('is not drawn to a low pole by a tail that noise has raised', async () => {
    const correlator = correlatorOf({ poles, times: range(24, 0.5) });
    const { errors } = (await estimateGap(correlator, { estimator: 'ratio' })).correlation;
    const rows = correlator.bins.rows.map((row) =>
      row.map((value, time) => value + (time > 20 ? (time - 20) * errors[time] : 0)),
    );
    const analysis = await estimateGap({ ...correlator, bins: { rows } });
    expectGap(analysis, 0.03);
    expect(analysis.fit.lastShare).toBeGreaterThan(0.8);
  });

  test('finds a weak low level that is really there, and warns of its small share', async () => {
    const weak = [
      [0.3, 0.02],
      [1, 0.98],
    ];
    const analysis = await estimateGap(correlatorOf({ poles: weak, times: range(20, 0.25), noise: 2e-5 }));
    expectGap(analysis, 0.05, 0.3);
    expect(analysis.warnings.join()).toContain('lowest pole carries only');
  });

  test('draws its resamples from the given resampler', async () => {
    const seeds = [];
    const resampler = {
      resample: (sample, options) => (seeds.push(options.seed), cpuResampler.resample(sample, options)),
    };
    await estimateGap(correlatorOf({ poles, times: range(12) }), { resampler, seed: 7 });
    expect(seeds).toEqual([7]);
  });
});

test.each(['fit', 'ratio'])('the %s of powers of H carries the error of |E0′|', async (estimator) => {
  // Q(t) = (1 − Δ/|E0′|)^t, with Δ = 2 and |E0′| = 10 ± 0.1.
  const correlator = correlatorOf({ poles: [[-Math.log(0.8), 1]], times: range(12, 2), noise: 1e-5 });
  const random = seededRandom(2);
  const shiftedEnergy = range(128).map(() => 10 + 0.1 * Math.sqrt(128) * random.normal());
  const { gap } = await estimateGap({ ...correlator, shiftedEnergy }, { estimator });
  expect(gap.mean).toBeCloseTo((0.2 * sum(shiftedEnergy)) / 128, 3);
  expect(gap.error / 0.02).toBeCloseTo(1, 0.3);
});

test('a ratio that has not levelled off is called an upper bound', async () => {
  const { gap, warnings } = await estimateGap(correlatorOf({ poles, times: range(12, 0.15), noise: 1e-5 }), {
    estimator: 'ratio',
  });
  expect(gap.mean).toBeGreaterThan(GAP + 10 * gap.error);
  expect(warnings.join()).toContain('upper bound');
});

test('times that span less than one decay time get a warning', async () => {
  const { warnings } = await estimateGap(correlatorOf({ poles, times: range(12, 0.05) }), {
    estimator: 'ratio',
  });
  expect(warnings.join()).toContain('less than one decay time');
});

const good = correlatorOf({ poles, times: range(5), bins: 4 });
const antisymmetric = correlatorOf({ poles, times: range(32), period: 32 });
const flipLaterHalf = (row) => row.map((value, time) => Math.sign(16 - time) * value);
test.each([
  ['at the second time', { ...antisymmetric, bins: { rows: antisymmetric.bins.rows.map(flipLaterHalf) } }],
  ['does not decay', correlatorOf({ poles: [[1e-5, 1]], times: range(8) })],
  ['at least 3 times', correlatorOf({ poles, times: range(2) })],
  ['finite and increasing', { ...good, times: [0, 1, 1, 2, 3] }],
  ['Bin 2', { ...good, bins: { rows: good.bins.rows.with(1, [1, NaN, 1, 1, 1]) } }],
  ['at least 2 bins', { ...good, bins: { rows: good.bins.rows.slice(0, 1) } }],
  ['between 0 and β', { ...good, period: 3 }],
  ['does not decay', correlatorOf({ poles: [[-0.1, 1]], times: range(8) })],
])('a bad correlator is refused: %s', async (message, correlator) => {
  const estimate = estimateGap(correlator);
  await expect(estimate).rejects.toThrow(InputError);
  await expect(estimate).rejects.toThrow(message);
});
