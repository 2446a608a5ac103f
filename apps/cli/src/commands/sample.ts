import { buildLattice } from '@magnon/lattice';
import { observableNames, thermalMethod, type ThermalResult } from '@magnon/measurements';
import { formatEstimate } from '@magnon/statistics';
import { describeFailed } from '../checks.js';
import { defineMeasurement, defineSimulation } from '../command.js';
import { choice, required } from '../flags/flag.js';
import { modelFlags, modelOf } from '../flags/model.js';
import { betaFlags } from '../flags/numbers.js';
import { formatTable } from '../table.js';

export const sample = defineSimulation({
  name: 'sample',
  description: 'Measure the observables of one lattice at one temperature.',
  examples: [
    'magnon sample --lattice square --size 16 --beta 8',
    'magnon sample --lattice bilayer --g 2.522 --size 8 --beta 4 --chains 8 --sweeps 100000 --json',
  ],
  flags: {
    ...modelFlags,
    ...betaFlags('the inverse temperature, in 1/J'),
    measure: choice(['winding', 'all'], 'winding leaves out susceptibilityQ, and is faster (default: all)'),
  },
  defaultSeconds: 10,
  async prepare(options, source) {
    const { lattice = 'square', g, boundary, measure = 'all' } = options;
    const model = await modelOf(options, source);
    const beta = required(options.beta, 'beta');
    buildLattice(model);
    return defineMeasurement({
      method: thermalMethod({ kind: 'thermal', model, beta, measure }),
      parameters: { lattice, size: model.size.join('x'), g, boundary: boundary?.join(), beta, measure },
      describe,
    });
  },
});

function describe({ observables, diagnostics, digest }: ThermalResult): string {
  const rows = observableNames.flatMap((name) => {
    const [value, checks] = [observables[name], diagnostics[name]];
    if (!value || !checks) return [];
    const time = checks.autocorrelationTime ? formatEstimate(checks.autocorrelationTime) : '';
    return [[name, formatEstimate(value), time, describeFailed(checks.failed)]];
  });
  return `${formatTable(['Observable', 'Value', 'τ (sweeps)', ''], rows)}\n\nDigest ${digest}`;
}
