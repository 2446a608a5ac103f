import { buildLattice, parseMomentum, type Lattice, type Momentum } from '@magnon/lattice';
import { dispersionMethod } from '@magnon/measurements';
import { defineMeasurement, defineSimulation } from '../../command.js';
import { repeated } from '../../flags/flag.js';
import { modelOf } from '../../flags/model.js';
import { describeGaps } from './describe.js';
import { gapFlags, readGapFlags } from './flags.js';

export const dispersion = defineSimulation({
  name: 'dispersion',
  description: 'Measure the triplet gaps along a path through the Brillouin zone.',
  examples: [
    'magnon dispersion --lattice square --size 12',
    'magnon dispersion --lattice bilayer --g 3 --size 16 --k pi,pi,pi --k 0,pi,pi --time 2m',
  ],
  flags: {
    ...gapFlags,
    k: repeated(
      '<momentum>',
      'a corner of the path; repeatable (default: 0 to pi along one direction after another, and back)',
      String,
    ),
  },
  defaultSeconds: 30,
  async prepare(options, directory) {
    const model = await modelOf(options, directory);
    const lattice = buildLattice(model);
    const { settings, parameters } = readGapFlags(options, model);
    return defineMeasurement({
      method: dispersionMethod({
        ...settings,
        corners: options.k?.map((text) => parseCorner(lattice, text)),
      }),
      parameters: { ...parameters, k: options.k },
      describe: describeGaps,
    });
  },
});

/** Unlike a momentum to measure, a corner may be the uniform k = 0. */
function parseCorner(lattice: Lattice, text: string): Momentum {
  const { size, cell } = lattice.model;
  const zeros = new Array<number>(size.length + Number(cell.sites.length > 1)).fill(0).join();
  const isUniform = text.replace(/[\s()]/g, '') === zeros;
  return isUniform ? { k: size.map(() => 0), staggered: false } : parseMomentum(lattice, text);
}
