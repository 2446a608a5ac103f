// Samples random graphs with frustrated S^z S^z couplings. Each must be refused, or agree with exact diagonalization.
// Usage: npx tsx --conditions=@magnon/source tools/check-frustrated.ts [graphs] [sweeps]
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { frustratedGraph, sampledScores } from './calibration/frustrated.js';

/** With 64 bins, chance exceeds this once in 200,000 values. */
const SIGMAS = 5;

const [graphs = 500, sweeps = 20_000] = process.argv.slice(2).map(Number);
const engine = await createCpuEngine({ threads: 1 });
const accepted: number[][] = [];
for (let seed = 1; seed <= graphs; seed++) {
  const { model, beta } = frustratedGraph(seed);
  const scores = await sampledScores(engine, model, beta, sweeps, seed);
  if (scores) accepted.push(scores);
  if (scores?.some((score) => !(Math.abs(score) < SIGMAS))) {
    console.log(`Graph ${seed} is off by ${scores.map((score) => score.toFixed(1)).join(', ')} σ.`);
    process.exitCode = 1;
  }
}
await engine.dispose();
const all = accepted.flat();
const deviation = Math.hypot(...all) / Math.sqrt(all.length);
console.log(
  `${accepted.length} of ${graphs} graphs were sampled. Their ${all.length} values are off by ${deviation.toFixed(3)}σ ` +
    `in the root mean square, and by ${Math.max(...all.map(Math.abs)).toFixed(1)}σ at most.`,
);
