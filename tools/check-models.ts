// Compares the CPU engine with every value in tests/data/models.json that it measures: other spins, anisotropies, signs
// and graphs. The tests run the same cases briefly. Usage: npm run check:models -- [--sweeps N] [--seed N] [--rewire]
import { parseArgs } from 'node:util';
import { chainShape } from '@magnon/engine';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { formatEstimate } from '@magnon/statistics';
import { modelCorrelations } from './calibration/correlations.js';
import { modelCorrelators, modelCrossings, modelEnsembles, modelGaps } from './calibration/models.js';

const { values } = parseArgs({
  options: {
    sweeps: { type: 'string', default: '100000' },
    seed: { type: 'string', default: '1' },
    rewire: { type: 'boolean' },
  },
});
const [sweeps, seed] = [Number(values.sweeps), Number(values.seed)];
if (!(Number.isInteger(sweeps) && sweeps >= 1000 && Number.isInteger(seed) && seed >= 0)) {
  console.error('--sweeps takes a whole number of at least 1000, and --seed a whole number.');
  process.exit(2);
}

const thermal = [...modelEnsembles, ...modelCrossings];
const cases = values.rewire
  ? thermal.filter(({ model }) => chainShape(model).alternates)
  : [...thermal, ...modelCorrelators, ...modelCorrelations, ...modelGaps];
const engine = createCpuEngine();
const scores: number[] = [];
try {
  for (const { name, compare } of cases) {
    const settings = { budget: { sweeps }, seed, chains: 4, rewire: values.rewire ? 'on' : 'off' } as const;
    console.log(name);
    for (const { quantity, estimate, known, z, passed } of (await compare(engine, settings)).comparisons) {
      if (!passed) process.exitCode = 1;
      scores.push(z);
      console.log(
        `  ${passed ? 'ok    ' : 'FAILED'} ${quantity.padEnd(20)}${formatEstimate(estimate).padEnd(18)}` +
          `${String(known.mean).padEnd(18)}z = ${z.toFixed(1)}`,
      );
    }
  }
} finally {
  await engine.dispose();
}
const deviation = Math.sqrt(scores.reduce((sum, z) => sum + z ** 2, 0) / scores.length);
console.log(
  `${scores.length} comparisons. The root mean square of their z-scores is ${deviation.toFixed(2)}.`,
);
