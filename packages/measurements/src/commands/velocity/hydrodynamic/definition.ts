import { parameter, types } from '@magnon/definition';
import { defineVelocityMethod } from '../method.js';
import { describeHydrodynamic } from './describe.js';
import { hydrodynamicMethod } from './method.js';

export const byHydrodynamics = defineVelocityMethod({
  name: 'hydrodynamic',
  parameters: { betaRatio: parameter(types.positive, 'β/L', { default: '8' }) },
  examples: ['magnon velocity --method hydrodynamic --lattice square --time 10m'],
  prepare: (request, { betaRatio }) => hydrodynamicMethod({ ...request, betaRatio }),
  describe: describeHydrodynamic,
});
