// Velocities along each direction.
import type { DirectedVelocity } from '@magnon/measurements';
import { formatEstimate, type Estimate } from '@magnon/statistics';
import { combined } from '../calibration/scores.js';
import { SQUARE } from './published.js';
import { against, AGAINST, type Row, type Section } from './section.js';

const NAMES = ['c_x', 'c_y'];
const PRECISION = { square: 0.003, others: 0.01 };

const isPrecise = (value: Estimate) => combined(value) <= PRECISION.others * value.mean;

/** A row of `against`, which must also lie within its precision of the known value. */
function near(...[quantity, found, known, precision]: Parameters<typeof against>): Row {
  const { cells, passed } = against(quantity, found, known, precision);
  return { cells, passed: passed && Math.abs((found?.mean ?? 0) / known[0].mean - 1) <= precision };
}

export const directions: Section = {
  name: 'directions',
  title: 'Velocities along each direction',
  minutes: 32,
  idle: true,
  method: `Each run of \`magnon velocity\` has its default seed, sizes, shapes and form. With g = 1 the \`dimer\` lattice is the square lattice in a cell of 2×1 sites,
so both its velocities must lie within 4σ and 0.3% of the paper's, with errors of at most 0.3%. With a weaker coupling along y, the winding and the hydrodynamic
method must agree within 4σ and 1%, with errors of at most 1%. The critical dimers are held only to that error.`,
  header: AGAINST,
  async *measure({ magnon, scaled }) {
    async function velocitiesOf(flags: string, seconds: number): Promise<(Estimate | undefined)[]> {
      const line = `velocity ${flags} --time ${scaled(seconds)}s`;
      const { velocities } = await magnon<{ velocities: DirectedVelocity[] }>(line);
      return NAMES.map((_, at) => velocities.at(at)?.velocity);
    }
    for (const [at, found] of (await velocitiesOf('--lattice dimer --g 1', 120)).entries())
      yield near(`Square in a cell of 2×1, ${NAMES[at]}`, found, SQUARE, PRECISION.square);

    for (const coupling of [0.5, 0.2]) {
      const lattice = `--lattice examples/lattices/rectangular.toml --set Jy=${coupling}`;
      const winding = await velocitiesOf(lattice, 300);
      for (const [at, other] of (await velocitiesOf(`--method hydrodynamic ${lattice}`, 300)).entries()) {
        const known = other ?? { mean: NaN, error: NaN };
        const name = `J_y = ${coupling}, ${NAMES[at]} by winding`;
        const { cells, passed } = near(
          name,
          winding[at],
          [known, 'The hydrodynamic method'],
          PRECISION.others,
        );
        yield { cells, passed: passed && isPrecise(known) };
      }
    }

    for (const [at, found] of (await velocitiesOf('--lattice dimer --g 1.90948', 600)).entries()) {
      const cells = [`Critical dimers, ${NAMES[at]}`, found ? formatEstimate(found) : 'none', '', '', ''];
      yield { cells, passed: found !== undefined && isPrecise(found) };
    }
  },
};
