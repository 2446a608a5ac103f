// Compares the reference and CPU engines with every thermal value and β* in tests/data/exact.json, and the CPU engine
// with the published square lattice. The tests run the same cases briefly.
//   npx tsx --conditions=@magnon/source tools/check-thermal.ts [--time SECONDS_PER_CASE] [--seed N]
import { parseArgs } from 'node:util';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { formatEstimate } from '@magnon/statistics';
import { crossings, ensembles, published } from './calibration/known.js';

const { values } = parseArgs({
  options: { time: { type: 'string', default: '3' }, seed: { type: 'string', default: '1' } },
});
const [seconds, seed] = [Number(values.time), Number(values.seed)];
if (!(seconds > 0 && seconds < Infinity && Number.isInteger(seed) && seed >= 0)) {
  console.error('--time takes a positive number of seconds, and --seed a whole number.');
  process.exit(2);
}

const cpu = await createCpuEngine();
const checks = [
  // With one seed the two engines would repeat each other's chains.
  { engine: createReferenceEngine(), seed: 2 * seed, cases: [...ensembles, ...crossings] },
  { engine: cpu, seed: 2 * seed + 1, cases: [...ensembles, ...crossings, ...published] },
];
try {
  for (const { engine, seed, cases } of checks) {
    for (const given of cases) {
      const budget = { seconds: published.includes(given) ? given.model.size[0] * seconds : seconds };
      const { comparisons } = await given.compare(engine, { budget, seed, pilotEngine: cpu });
      for (const { quantity, estimate, known, z, passed } of comparisons) {
        if (!passed) process.exitCode = 1;
        console.log(
          `${passed ? 'ok    ' : 'FAILED'} ${engine.name.padEnd(10)}${given.name.padEnd(24)}${quantity.padEnd(18)}` +
            `${formatEstimate(estimate).padEnd(16)}${formatEstimate(known).padEnd(18)}z = ${z.toFixed(1)}`,
        );
      }
    }
  }
} finally {
  await cpu.dispose();
}
