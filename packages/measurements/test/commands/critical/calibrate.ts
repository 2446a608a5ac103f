// Runs the whole method on synthetic scaling functions, and fails unless its error bars hold. It takes about a minute:
//   npx tsx --conditions=@magnon/source packages/measurements/test/commands/critical/calibrate.ts
import { combinedError } from '@magnon/fitting';
import { seededRandom, zScore } from '@magnon/statistics';
import { randomModel, runSynthetic, scalingModel } from './synthetic.js';

const truth = { critical: 2.3, exponent: 0.7 };
const MODELS = [
  ['like the bilayer', 50, () => ({ truth, model: scalingModel(truth) })],
  ['random', 100, randomModel],
];
const BUDGETS = [
  { sizes: [4, 6, 8, 12, 16], work: 1e9 },
  { sizes: [4, 6, 8, 12, 16, 24, 32, 48], work: 1.6e10 },
];

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The limits are those of standard normal scores, which pass each but for once in several hundred times. */
function faultsOf(scores, seeds) {
  const rms = Math.sqrt(mean(scores.map((score) => score ** 2)));
  return [
    scores.length < 0.9 * seeds && 'too few results',
    !(rms < 1 + 3 / Math.sqrt(2 * scores.length)) && 'errors too small',
    scores.filter((score) => Math.abs(score) > 3).length > 2 && 'too many scores beyond 3',
    // Systematic errors are cautious, but should not triple an error bar.
    rms < 1 / 3 && 'errors too large',
  ].filter(Boolean);
}

for (const [name, seeds, draw] of MODELS) {
  for (const budget of BUDGETS) {
    const trials = [];
    for (let seed = 0; seed < seeds; seed++) {
      const random = seededRandom(1000 + seed);
      const { truth, model } = draw(random);
      trials.push({ truth, result: await runSynthetic(model, random, budget) });
    }
    for (const key of ['critical', 'exponent']) {
      const given = trials.filter(({ result }) => result[key]);
      const scores = given.map(({ truth, result }) => zScore(result[key], truth[key]));
      const errors = given
        .map(({ result }) => combinedError(result[key]))
        .sort((left, right) => left - right);
      const faults = faultsOf(scores, seeds);
      if (faults.length > 0) process.exitCode = 1;
      console.log(
        `${name}, L ≤ ${budget.sizes.at(-1)}, ${key}: given ${given.length} of ${seeds}, mean z ${mean(scores).toFixed(2)},`,
        `rms z ${Math.sqrt(mean(scores.map((score) => score ** 2))).toFixed(2)},`,
        `beyond 3σ ${scores.filter((score) => Math.abs(score) > 3).length},`,
        `median error ${errors[errors.length >> 1].toPrecision(2)}, 90% below ${errors[Math.floor(0.9 * errors.length)].toPrecision(2)}`,
        faults.length > 0 ? `FAILED: ${faults.join(', ')}` : 'ok',
      );
    }
  }
}
