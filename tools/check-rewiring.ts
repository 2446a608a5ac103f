// Checks rewiring on lattices too large to diagonalize. From the same sweeps, its windings must agree with the plain
// ones, and its error bars must match the scatter between seeds. It takes some ten minutes on two cores.
//   npm run check:rewiring -- [--seeds 50] [--only bilayer]
import { parseArgs } from 'node:util';
import { runMethod } from '@magnon/driver';
import { countColumns, withRewiring, type RunRecord } from '@magnon/engine';
import { defineModel, type ModelOptions } from '@magnon/lattice';
import { measureThermal, thermalMethod, type ThermalResult } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { estimateMean, formatEstimate, type Estimate } from '@magnon/statistics';

const SYSTEMS: readonly (ModelOptions & { beta: number; sweeps: number })[] = [
  { lattice: 'square', size: 16, beta: 9.65, sweeps: 2048 },
  { lattice: 'square', size: 32, beta: 19.3, sweeps: 1024 },
  { lattice: 'square', size: 64, beta: 38.6, sweeps: 512 },
  // At the critical point the size of the largest loop lasts some sweeps, and a bin must be much longer.
  { lattice: 'bilayer', g: 2.522, size: 32, beta: 16.8, sweeps: 2048 },
];
const QUANTITIES = ['windingX2', 'windingTau2', 'windingDifference'] as const;
const SETTINGS = { chains: 2, thermalization: 128, rewire: 'on', balance: 'off' } as const;
const SIGMAS = 3;

const { values } = parseArgs({
  options: { seeds: { type: 'string', default: '50' }, only: { type: 'string' } },
});
const seeds = Number(values.seeds);
const systems = SYSTEMS.filter(({ lattice }) => lattice === (values.only ?? lattice));
if (!(Number.isInteger(seeds) && seeds >= 10 && systems.length > 0)) {
  console.error('--seeds takes a whole number of at least 10, and --only square or bilayer.');
  process.exit(2);
}

/** The record that the same sweeps give with the plain estimator. */
function plainOf(record: RunRecord): RunRecord {
  const task = withRewiring(record.spec.task, 'off');
  const { total } = countColumns(task);
  const bins = record.bins.map((group) => group.map((bin) => ({ ...bin, sums: bin.sums.slice(0, total) })));
  return { ...record, spec: { ...record.spec, task }, bins };
}

const meanOf = (all: readonly number[]) => estimateMean({ rows: all.map((value) => [value]) }, 0);

function report(label: string, rewired: readonly Estimate[], plain: readonly Estimate[]): void {
  const overall = meanOf(rewired.map(({ mean }) => mean));
  const difference = meanOf(rewired.map(({ mean }, seed) => mean - plain[seed].mean));
  const z = difference.mean / difference.error;
  const scatter = overall.error * Math.sqrt(seeds / meanOf(rewired.map(({ error }) => error ** 2)).mean);
  const passed = Math.abs(z) < SIGMAS && Math.abs(scatter - 1) < SIGMAS / Math.sqrt(2 * (seeds - 1));
  if (!passed) process.exitCode = 1;
  console.log(
    `${passed ? 'ok    ' : 'FAILED'} ${label.padEnd(32)}${formatEstimate(overall).padEnd(14)}` +
      `plain ${formatEstimate(meanOf(plain.map(({ mean }) => mean))).padEnd(14)}` +
      `z = ${z.toFixed(1).padStart(4)}   scatter/error = ${scatter.toFixed(2)}`,
  );
}

const engine = createCpuEngine();
try {
  for (const { beta, sweeps, ...options } of systems) {
    const method = thermalMethod({ kind: 'thermal', model: defineModel(options), beta, measure: 'winding' });
    const pairs: ThermalResult['observables'][][] = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const { result, records } = await runMethod(method, engine, { ...SETTINGS, budget: { sweeps }, seed });
      pairs.push([result.observables, measureThermal(plainOf(records[0])).observables]);
    }
    for (const name of QUANTITIES) {
      const [rewired, plain] = [0, 1].map((side) => pairs.flatMap((pair) => pair[side][name] ?? []));
      report(`${options.lattice} ${options.size} ${name}`, rewired, plain);
    }
  }
} finally {
  await engine.dispose();
}
