import { longestWave, type Lattice } from '@magnon/lattice';
import { magnetizations } from './basis.js';
import { momentsOf } from './chebyshev.js';
import type { Band } from './expansion.js';
import { visitOrbits, type ExactOptions } from './orbits.js';
import { rowsOf } from './rows.js';
import { addScaled } from './vectors.js';

/**
 * Chebyshev moments summed over all basis states: Tr T_n; the same with M_z² and with the squared staggered M_z; the
 * response of M_z(−q) to a field on M_z(q); and the second derivative by the twist.
 */
export type Traces = Record<'plain' | 'uniform' | 'staggered' | 'wave' | 'twist', Float64Array>;

/** The complete traces, with no sampling, of an even number of terms. */
export function takeTraces(lattice: Lattice, band: Band, terms: number, options: ExactOptions): Traces {
  const [plain, uniform, staggered, wave, twist] = Array.from({ length: 5 }, () => new Float64Array(terms));
  const phases = longestWave(lattice, 0);
  visitOrbits(lattice, options, (sector, magnetization) => {
    const rows = rowsOf(sector);
    const [neel, cosine, sine] = [lattice.sublattice, phases.map(Math.cos), phases.map(Math.sin)].map(
      (amplitudes) => magnetizations(sector, amplitudes),
    );
    return ({ index, count }) => {
      // M_z(−q) is a number in this state, so Re M_z(−q) M_z(q) is one real field.
      const field = cosine.map((value, other) => cosine[index] * value + sine[index] * sine[other]);
      const moments = momentsOf(rows, band, index, field, terms / 2);
      addScaled(plain, count, moments.plain);
      addScaled(uniform, count * magnetization ** 2, moments.plain);
      addScaled(staggered, count * neel[index] ** 2, moments.plain);
      addScaled(wave, count, moments.field);
      addScaled(twist, count, moments.twist);
    };
  });
  return { plain, uniform, staggered, wave, twist };
}
