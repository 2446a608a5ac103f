import { defineVelocityMethod } from '../method.js';
import { describeWinding } from './describe.js';
import { windingMethod } from './method.js';

export const byWinding = defineVelocityMethod({
  name: 'winding',
  parameters: {},
  examples: [
    'magnon velocity --method winding --lattice square --time 60s',
    'magnon velocity --method winding --lattice bilayer --g 2.522 --time 10m',
    'magnon velocity --method winding --lattice chain --sizes 8,12,16,24 --form 4 --sweeps 100000',
  ],
  prepare: (request) => windingMethod(request),
  describe: describeWinding,
});
