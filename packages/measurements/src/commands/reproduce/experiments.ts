import type { Simulation } from '@magnon/definition';
import { critical } from '../critical/definition.js';
import { gap } from '../gap/definition.js';
import { thermo } from '../thermo/definition.js';
import { velocity } from '../velocity/definition.js';

/** One simulation, from which one or more rows of the table are read. */
export interface Experiment {
  readonly name: string;
  readonly simulation: Simulation;
  /** The models and methods are the paper's. Sizes, temperatures and fit terms are left to the budget. */
  readonly input: Readonly<Record<string, string>>;
  /** The seconds that two cores need for its pilots and for a first result. */
  readonly least: number;
  /** Its part of the rest of the budget, relative to the others. */
  readonly weight: number;
  /** Experiments of one pool have one `least` and `weight` between them, and split its time evenly. */
  readonly pool?: string;
  /** Set if version 0.1.0 did not have it, and so shared its budget without it. */
  readonly isAdded?: true;
}

type Cost = Pick<Experiment, 'least' | 'weight'>;

const velocityOf = (name: string, input: Experiment['input'], cost: Cost): Experiment => ({
  name,
  simulation: velocity,
  input,
  ...cost,
});

const thermoOf = (name: string, input: Experiment['input']): Experiment => ({
  name,
  simulation: thermo,
  input: { ...input, velocity: 'none' },
  least: 5,
  weight: 35,
  pool: 'thermo',
});

export const CHAIN_LENGTHS = [12, 16, 24] as const;

const chain = { lattice: 'chain' };
const square = { lattice: 'square' };
const bilayer = (g: number) => ({ lattice: 'bilayer', g: String(g) });
const byGaps = (estimator: string) => ({ method: 'gap', estimator });

// prettier-ignore
export const experiments: readonly Experiment[] = [
  velocityOf('chain-winding', { ...chain, method: 'winding' }, { least: 1, weight: 1 }),
  velocityOf('chain-gap', { ...chain, ...byGaps('chain') }, { least: 3, weight: 7 }),
  velocityOf('chain-hydrodynamic', { ...chain, method: 'hydrodynamic' }, { least: 1, weight: 1 }),
  ...CHAIN_LENGTHS.flatMap((size) =>
    ['fit', 'moments'].map((method) => ({
      name: `chain-${size}-${method}`,
      simulation: gap,
      input: { ...chain, size: String(size), k: 'pi', method },
      least: 0.5,
      weight: 0.25,
    })),
  ),
  velocityOf('square-winding', { ...square, method: 'winding' }, { least: 2, weight: 4 }),
  velocityOf('square-hydrodynamic', { ...square, method: 'hydrodynamic' }, { least: 3, weight: 6 }),
  velocityOf('square-gap', { ...square, ...byGaps('ordered') }, { least: 6, weight: 12 }),
  velocityOf('bilayer-winding', { ...bilayer(2.522), method: 'winding' }, { least: 3, weight: 9 }),
  velocityOf('bilayer-gap', { ...bilayer(2.522), ...byGaps('critical') }, { least: 8, weight: 14 }),
  velocityOf('triplon-3', { ...bilayer(3), ...byGaps('gapped') }, { least: 6, weight: 5 }),
  velocityOf('triplon-4', { ...bilayer(4), ...byGaps('gapped') }, { least: 6, weight: 5 }),
  // a, b and E0 are compared at the paper's coupling, which defines them. The search for g_c knows nothing of it.
  thermoOf('thermo-forms', bilayer(2.5221)),
  thermoOf('thermo-search', { lattice: 'bilayer', findG: 'true' }),
  { name: 'critical', simulation: critical, input: { lattice: 'bilayer', vary: 'g', between: '1,5' },
    least: 8, weight: 10, isAdded: true },
];
