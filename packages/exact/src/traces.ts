import { longestWave, type Lattice } from '@magnon/lattice';
import { magnetizations, waveParts } from './basis.js';
import { momentsOf } from './chebyshev.js';
import type { Band } from './expansion.js';
import { visitOrbits, type ExactOptions } from './orbits.js';
import { rowsOf } from './rows.js';
import { transverseMoments } from './transverse.js';
import { addScaled } from './vectors.js';

/**
 * Chebyshev moments summed over all basis states: Tr T_n; the same with M_z² and with the squared staggered M_z; the
 * response of M_z(−q) to a field on M_z(q); the second derivative by the twist; and the traces with M_x² and M_x⁴.
 */
export type Traces = Record<
  'plain' | 'uniform' | 'staggered' | 'wave' | 'twist' | 'second' | 'fourth',
  Float64Array
>;

/** The complete traces, with no sampling, of an even number of terms. */
export function takeTraces(lattice: Lattice, band: Band, terms: number, options: ExactOptions): Traces {
  const [plain, uniform, staggered, wave, twist, second, fourth] = Array.from(
    { length: 7 },
    () => new Float64Array(terms),
  );
  const phases = longestWave(lattice, 0);
  visitOrbits(lattice, options, (sector, magnetization) => {
    const rows = rowsOf(sector);
    const neel = magnetizations(sector, lattice.sublattice);
    const [cosine, sine] = waveParts(sector, phases);
    const probesOf = lattice.isotropic ? () => [] : transverseMoments(sector, magnetization);
    return ({ index, count }) => {
      // M_z(−q) is a number in this state, so Re M_z(−q) M_z(q) is one real field.
      const field = cosine.map((value, other) => cosine[index] * value + sine[index] * sine[other]);
      const moments = momentsOf(rows, band, index, field, probesOf(index), terms / 2);
      addScaled(plain, count, moments.plain);
      addScaled(uniform, count * magnetization ** 2, moments.plain);
      addScaled(staggered, count * neel[index] ** 2, moments.plain);
      addScaled(wave, count, moments.field);
      addScaled(twist, count, moments.twist);
      [second, fourth].forEach((trace, at) => {
        // In an isotropic model M_x has the moments of Σ ε S^z, which is a number in this state.
        if (lattice.isotropic) addScaled(trace, count * neel[index] ** (2 * at + 2), moments.plain);
        else addScaled(trace, count, moments.probed[at]);
      });
    };
  });
  return { plain, uniform, staggered, wave, twist, second, fourth };
}
