import {
  about,
  betaParameters,
  defineSimulation,
  modelOf,
  modelParameters,
  parameter,
  types,
} from '@magnon/definition';
import { spectrumFault } from '@magnon/engine';
import { buildLattice, InputError, parseMomentum } from '@magnon/lattice';
import { momenta } from '../../shared/gaps/parameters.js';
import { correlationsSchema } from './analyze.js';
import { LAGS } from './correlator.js';
import { describeCorrelations } from './describe.js';
import { correlationsMethod } from './method.js';

/** The limit of one run on a trace. */
const MOST_MOMENTA = 256;

/** The spin correlations of one lattice at one temperature. */
export const correlations = defineSimulation({
  name: 'correlations',
  summary: 'Measure spin correlations by distance, S(k) and χ(k) over the zone, and G(k,τ) at some momenta.',
  examples: [
    'magnon correlations --lattice square --size 32 --beta 4 --out square',
    'magnon correlations --lattice chain --size 64 --spin 1 --temperature 0.05 --k pi --k pi/2 --json',
  ],
  parameters: {
    ...modelParameters,
    ...betaParameters('the inverse temperature', { unit: '1/J', required: true }),
    k: parameter(momenta, 'a momentum for G(k,τ): pi,pi or 1,0 or afm+1', { automatic: 'none' }),
    lags: parameter(types.integer(1, LAGS.limit), 'the steps of G(k,τ) from 0 to β/2', {
      automatic: `${LAGS.fewest} to ${LAGS.most}, by β`,
    }),
  },
  defaultSeconds: 10,
  prepare({ beta, k = [], lags, ...choice }, context) {
    const lattice = about('size', () => {
      const model = modelOf(choice, context);
      const fault = spectrumFault(model);
      if (fault) throw new InputError(fault);
      return buildLattice(model);
    });
    const { model } = lattice;
    if (k.length > MOST_MOMENTA)
      throw new InputError(`G(k,τ) is limited to ${MOST_MOMENTA} momenta, but ${k.length} are given.`, {
        key: 'k',
      });
    if (k.length === 0 && lags !== undefined)
      throw new InputError('The lags are those of G(k,τ), which needs a momentum from --k.', { key: 'lags' });
    const chosen = about('k', () => k.map((text) => parseMomentum(lattice, text)));
    return {
      method: correlationsMethod({ model, beta, momenta: chosen, lags }),
      parameters: { size: model.size.join('x') },
    };
  },
  result: correlationsSchema,
  describe: describeCorrelations,
});
