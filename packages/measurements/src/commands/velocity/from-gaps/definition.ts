import { parameter, types } from '@magnon/definition';
import { projectorParameters } from '../../../shared/gaps/parameters.js';
import { defineVelocityMethod } from '../method.js';
import { describeGapVelocity } from './describe.js';
import { gapVelocityMethod } from './method.js';
import { phaseEstimators } from './phase.js';

export const byGaps = defineVelocityMethod({
  name: 'gap',
  parameters: {
    estimator: parameter(
      types.choice(['auto', ...phaseEstimators]),
      'how gaps give the velocity; auto goes by the phase',
      { default: 'auto' },
    ),
    projector: { ...projectorParameters.projector, automatic: 'power, or thermal where valence bonds fail' },
    projection: projectorParameters.projection,
  },
  examples: [
    'magnon velocity --method gap --lattice bilayer --g 3 --time 5m',
    'magnon velocity --method gap --lattice bilayer --g 2.522 --estimator critical --sizes 8,12,16,18,24 --time 15m',
  ],
  prepare: (request, { estimator, projector, projection }) =>
    gapVelocityMethod({
      ...request,
      projector,
      projection,
      estimator: estimator === 'auto' ? undefined : estimator,
    }),
  describe: describeGapVelocity,
});
