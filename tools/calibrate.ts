// Checks error bars against exact values over many seeds. Usage: npm run calibrate -- [--seeds 200] [--only TEXT]
import { parseArgs } from 'node:util';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { calibrate } from './calibration/calibrate.js';
import { calibrationCases } from './calibration/cases.js';

const { values } = parseArgs({
  options: { seeds: { type: 'string', default: '200' }, only: { type: 'string', default: '' } },
});
const seeds = Number(values.seeds);
const cases = calibrationCases.filter(({ name }) => name.includes(values.only));
if (!(Number.isInteger(seeds) && seeds >= 2) || cases.length === 0) {
  const names = calibrationCases.map(({ name }) => `  ${name}`).join('\n');
  console.error(
    `--seeds takes a whole number of at least 2, and --only a part of one of these names:\n${names}`,
  );
  process.exit(2);
}

const printRow = (name: string, quantity: string, mean: string, deviation: string, verdict = '') =>
  console.log(
    `${name.padEnd(36)}${quantity.padEnd(16)}${mean.padStart(7)}${deviation.padStart(11)}${verdict}`,
  );

const engine = await createCpuEngine();
try {
  printRow(`z-scores over ${seeds} seeds`, 'quantity', 'mean', 'deviation');
  for (const given of cases) {
    for (const { quantity, mean, deviation, passed } of await calibrate(given, engine, seeds)) {
      printRow(given.name, quantity, mean.toFixed(2), deviation.toFixed(2), passed ? '' : '  FAILED');
      if (!passed) process.exitCode = 1;
    }
  }
} finally {
  await engine.dispose();
}
