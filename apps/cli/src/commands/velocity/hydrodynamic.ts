import { hydrodynamicMethod, type HydrodynamicResult } from '@magnon/measurements';
import { formatEstimate } from '@magnon/statistics';
import { describeFailed } from '../../checks.js';
import { defineMeasurement } from '../../command.js';
import { single } from '../../flags/flag.js';
import { readPositive } from '../../flags/values.js';
import { formatTable } from '../../table.js';
import { describeVelocity } from './describe.js';
import { defineVelocityMethod } from './method.js';

export const hydrodynamic = defineVelocityMethod({
  name: 'hydrodynamic',
  flags: { betaRatio: single('<number>', 'hydrodynamic: β/L (default: 8)', readPositive) },
  examples: ['magnon velocity --method hydrodynamic --lattice square --time 10m'],
  prepare: (request, { betaRatio = 8 }) =>
    defineMeasurement({
      method: hydrodynamicMethod({ ...request, betaRatio }),
      parameters: { betaRatio },
      describe,
    }),
});

function describe(result: HydrodynamicResult): string {
  const rows = result.sizes.map(({ size, beta, stiffness, susceptibilityQ, velocity, colder, failed }) => [
    size,
    beta,
    ...[stiffness, susceptibilityQ, velocity].map(formatEstimate),
    colder ? formatEstimate(colder.velocity) : '',
    describeFailed(failed),
  ]);
  return `${formatTable(['L', 'β', 'ρ_s', 'χ(2π/L)', 'c(L)', 'at 2β', ''], rows)}\n\n${describeVelocity(result)}`;
}
