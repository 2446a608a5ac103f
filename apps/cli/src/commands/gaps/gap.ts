import { buildLattice, parseMomentum } from '@magnon/lattice';
import { gapMethod } from '@magnon/measurements';
import { defineMeasurement, defineSimulation } from '../../command.js';
import { repeated } from '../../flags/flag.js';
import { modelOf } from '../../flags/model.js';
import { describeGaps } from './describe.js';
import { gapFlags, readGapFlags } from './flags.js';

export const gap = defineSimulation({
  name: 'gap',
  description: 'Measure the ground-state energy and the triplet gaps at some momenta.',
  examples: [
    'magnon gap --lattice chain --size 24 --k pi --k pi+1',
    'magnon gap --lattice bilayer --g 3 --size 12 --k afm --method moments --time 60s --json',
  ],
  flags: {
    ...gapFlags,
    k: repeated(
      '<momentum>',
      'a transferred momentum: pi,pi or 1,0 or afm+1; repeatable (default: afm)',
      String,
    ),
  },
  defaultSeconds: 10,
  async prepare(options, directory) {
    const model = await modelOf(options, directory);
    const lattice = buildLattice(model);
    const { k = ['afm'] } = options;
    const { settings, parameters } = readGapFlags(options, model);
    return defineMeasurement({
      method: gapMethod({ ...settings, momenta: k.map((text) => parseMomentum(lattice, text)) }),
      parameters: { ...parameters, k },
      describe: describeGaps,
    });
  },
});
