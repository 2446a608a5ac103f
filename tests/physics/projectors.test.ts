import { correlatorsOf, estimateGap, fourierTransform, gapMethod, runMethod } from '@magnon/analysis';
import { simulate } from '@magnon/engine';
import { countSites, defineModel } from '@magnon/lattice';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { estimateMean, zScore } from '@magnon/statistics';
import { afterAll, describe, expect, test } from 'vitest';
import reference from '../data/exact.json' with { type: 'json' };

const engine = await createCpuEngine({ threads: 1 });
afterAll(() => engine.dispose());

/** Set PROJECTOR_SWEEPS for a sharper comparison. */
const SWEEPS = Number(process.env.PROJECTOR_SWEEPS ?? 1000);
/** Smaller correlations come from loops too rare for these runs. */
const SMALLEST_CORRELATION = 1e-4;

const expectWithinErrors = (estimate, exact) => expect(Math.abs(zScore(estimate, exact))).toBeLessThan(4);
const pointOf = ({ times, means, errors }, time) => {
  const index = times.indexOf(time);
  return { mean: means[index], error: errors[index] };
};

function expectGap({ mean, error }, exact) {
  expect(Math.abs(mean - exact)).toBeLessThan(4 * error + 0.003 * exact);
  expect(error / exact).toBeLessThan(6 / Math.sqrt(SWEEPS));
}

describe.each(reference.ground)('$lattice $size', ({ lattice, size, g, energy, shiftedEnergy, momenta }) => {
  const model = defineModel({ lattice, size, g });
  const waves = momenta.map(({ k, odd = false }) => ({ k, staggered: odd }));
  const measure = async (options) => {
    const method = gapMethod({ model, momenta: waves, ...options });
    const outcome = await runMethod(method, engine, { budget: { sweeps: SWEEPS }, chains: 4 });
    expectWithinErrors(outcome.result.energy, energy);
    expect(outcome.result.gaps).toHaveLength(momenta.length);
    return outcome;
  };

  test('powers of H give Q(t), R(t) and the gaps', async () => {
    const step = countSites(model) / 4;
    const { result } = await measure({ projector: 'power', step });
    momenta.forEach(({ Qt, gap, structureFactor }, index) => {
      const found = result.gaps[index];
      expectWithinErrors(found.structureFactor, structureFactor);
      for (const [time, exact] of Object.entries(Qt))
        expectWithinErrors(pointOf(found.correlation, +time), exact);
      [Qt[step], Qt[2 * step] / Qt[step]].forEach((fall, lag) =>
        expectWithinErrors(pointOf(found.ratio, lag * step), shiftedEnergy * (1 - fall ** (1 / step))),
      );
      expectGap(found.gap, gap);
    });
  });

  test('the exponential projector gives the gaps by moments and by the fit', async () => {
    const { result, records } = await measure({ estimator: 'moments' });
    momenta.forEach(({ gap }, index) => expectGap(result.gaps[index].gap, gap));
    const measured = records.flatMap((record) => record.spec.task.momenta);
    for (const [index, correlator] of records.flatMap(correlatorsOf).entries())
      expectGap((await estimateGap(correlator)).gap, momenta[waves.indexOf(measured[index])].gap);
  });

  test('the exponential projector gives G(τ)', async () => {
    const task = { kind: 'exponential', model, step: 0.5, margin: 16, window: 32, lags: 8, momenta: waves };
    const run = {
      spec: { task, seed: 1, chains: 4 },
      thermalization: 64,
      goal: { sweeps: 2 * SWEEPS },
      maxBins: 32,
    };
    const [record] = await simulate(engine, [run]);
    correlatorsOf(record).forEach(({ times, bins }, index) => {
      for (const [time, exact] of Object.entries(momenta[index].Gtau))
        if (exact > SMALLEST_CORRELATION) expectWithinErrors(estimateMean(bins, times.indexOf(+time)), exact);
    });
  });
});

test('R(ω) and J(ω) of a dimer have no discretisation error, even above the frequency of the grid', async () => {
  // G(τ) = e^{−τ}/2, whose integral with e^{iωτ} over whole periods is (1 − e^{−β_int})(1 + iω)/2(1 + ω²).
  const model = defineModel({ lattice: 'chain', size: 2, boundary: 'open' });
  const momenta = [{ k: [1], staggered: false }];
  const task = { kind: 'exponential', model, step: 1, margin: 1, window: 40, lags: 4, momenta };
  const [record] = await simulate(engine, [
    { spec: { task, seed: 1, chains: 4 }, thermalization: 16, goal: { sweeps: 20_000 }, maxBins: 32 },
  ]);
  const [correlator] = correlatorsOf(record);
  for (const [betaInt, harmonic] of [
    [4, 0],
    [4, 1],
    [2, 3],
  ]) {
    const frequency = (2 * Math.PI * harmonic) / betaInt;
    const exact = -Math.expm1(-betaInt) / (2 * (1 + frequency ** 2));
    const { real, imaginary } = fourierTransform(correlator, betaInt, harmonic);
    expectWithinErrors(real, exact);
    expect(real.error).toBeLessThan(2e-3);
    if (harmonic > 0) expectWithinErrors(imaginary, exact * frequency);
  }
});

test('rounding is not taken for a projection that is too short, where G(0) has no noise', async () => {
  const model = defineModel({ lattice: 'chain', size: 2 });
  const method = gapMethod({ model, momenta: [{ k: [1], staggered: false }] });
  const [found] = (await runMethod(method, engine, { budget: { sweeps: 500 } })).result.gaps;
  expect(found.failed).toEqual([]);
  expectWithinErrors(found.structureFactor, 1 / 2);
});
