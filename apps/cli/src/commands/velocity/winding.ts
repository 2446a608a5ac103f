import { windingMethod, type WindingResult } from '@magnon/measurements';
import { formatEstimate } from '@magnon/statistics';
import { describeFailed } from '../../checks.js';
import { defineMeasurement } from '../../command.js';
import { formatTable } from '../../table.js';
import { describeVelocity } from './describe.js';
import { defineVelocityMethod } from './method.js';

export const winding = defineVelocityMethod({
  name: 'winding',
  flags: {},
  examples: [
    'magnon velocity --method winding --lattice square --time 60s',
    'magnon velocity --method winding --lattice bilayer --g 2.522 --time 10m',
    'magnon velocity --method winding --lattice chain --sizes 8,12,16,24 --form 4 --sweeps 100000',
  ],
  prepare: (request) => defineMeasurement({ method: windingMethod(request), parameters: {}, describe }),
});

function describe(result: WindingResult): string {
  const rows = result.sizes.map(({ size, betaStar, windingSquared, velocity, failed }) => [
    size,
    ...[betaStar, windingSquared, velocity].map(formatEstimate),
    describeFailed(failed),
  ]);
  return `${formatTable(['L', 'β*', '⟨W²⟩', 'c(L)', ''], rows)}\n\n${describeVelocity(result)}`;
}
