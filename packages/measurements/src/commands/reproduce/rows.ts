import { InputError } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import type { GapVelocityResult } from '../velocity/from-gaps/analyze.js';
import type { GapResult } from '../../shared/gaps/method.js';
import type { VelocityResult } from '../velocity/method.js';
import { CHAIN_LENGTHS } from './experiments.js';
import {
  fromCrossings,
  fromThermo,
  limitOf,
  longestChain,
  predicted,
  twoLimits,
  velocityLimit,
  type Reading,
} from './readings.js';

/** A row of the paper's table. `paper` is only ever compared against. */
export interface Row<Result = never> {
  readonly name: string;
  readonly system: string;
  readonly quantity: string;
  readonly paper: Estimate;
  /** The row is resolved once our error, with its systematic part, is at most this part of the value. */
  readonly precision: number;
  readonly experiment: string;
  /** The input under which the experiment's bins are analyzed anew. */
  readonly analysis?: Readonly<Record<string, string>>;
  /** A known reason for a disagreement. */
  readonly caveat?: string;
  read(result: Result): Reading;
}

const known = (mean: number, error = 0): Estimate => ({ mean, error });

const HALF_PI = known(Math.PI / 2);
const SQUARE_VELOCITY = known(1.65847, 0.00004);
const CRITICAL_COUPLING = known(2.5221, 0.00005);
/** By exact diagonalization. */
const CHAIN_GAPS = { 12: 0.3558475137, 16: 0.2701896823, 24: 0.1827210358 };
const LOGARITHMS = 'logarithmic corrections, which no fit in 1/L follows';
const [CRITICAL, THERMAL] = ['Bilayer, g = 2.522', 'Bilayer, g = 2.5221'];

type Entry = [
  name: string,
  system: string,
  quantity: string,
  paper: Estimate,
  precision: number,
  experiment: string,
];
const row = <Result>(
  [name, system, quantity, paper, precision, experiment]: Entry,
  read: (result: Result) => Reading,
  more: Pick<Row, 'analysis' | 'caveat'> = {},
): Row => ({ name, system, quantity, paper, precision, experiment, read, ...more });

/**
 * In the paper's order. Two of its results are in words, and get the error of their last digit: the chain's c(512) is
 * 0.2% above π/2, and the wrong order of limits gives about 5% more than 1.9001.
 */
// prettier-ignore
export const rows: readonly Row[] = [
  row(['chain-winding', 'Chain', 'c by winding', HALF_PI, 0.01, 'chain-winding'], velocityLimit),
  row(['chain-gap-pi', 'Chain', 'c by gaps near π', HALF_PI, 0.02, 'chain-gap'], velocityLimit, { caveat: LOGARITHMS }),
  row(['chain-gap-uniform', 'Chain', 'c by the gap at 2π/L', HALF_PI, 0.02, 'chain-gap'],
    ({ uniform }: GapVelocityResult) => limitOf(uniform), { caveat: LOGARITHMS }),
  row(['chain-hydrodynamic', 'Chain, L = 512', 'c(L) hydrodynamic', known(1.002 * HALF_PI.mean, 0.001 * HALF_PI.mean), 0.002,
    'chain-hydrodynamic'], longestChain),
  ...CHAIN_LENGTHS.flatMap((size) => ['ratio', 'fit', 'moments'].map((method) =>
    row([`chain-${size}-${method}`, `Chain, L = ${size}`, `Δ(π) by ${method}`, known(CHAIN_GAPS[size]), 0.01,
      `chain-${size}-${method === 'ratio' ? 'fit' : method}`],
    ({ gaps }: GapResult) => ({ value: gaps.at(0)?.gap }), method === 'ratio' ? { analysis: { method } } : {}))),
  row(['square-winding', 'Square', 'c by winding', SQUARE_VELOCITY, 0.01, 'square-winding'], velocityLimit),
  row(['square-hydrodynamic', 'Square', 'c hydrodynamic', known(1.65875, 0.0001), 0.01, 'square-hydrodynamic'], velocityLimit),
  row(['square-gap', 'Square', 'c by gaps', SQUARE_VELOCITY, 0.02, 'square-gap'], velocityLimit),
  row(['square-rotor', 'Square', '1/(2χ⊥) by the rotor gap', known(7.62, 0.02), 0.05, 'square-gap'],
    ({ rotor }: GapVelocityResult) => limitOf(rotor)),
  row(['bilayer-winding', CRITICAL, 'c by winding', known(1.9001, 0.0002), 0.01, 'bilayer-winding'], velocityLimit),
  row(['bilayer-exponent', CRITICAL, 'a in c + b/L^a', known(1.67, 0.04), 0.2, 'bilayer-winding'],
    ({ extrapolation }: VelocityResult) => ({ value: extrapolation?.parameters.a })),
  row(['bilayer-gap-simultaneous', CRITICAL, 'c by gaps at q = 2π/L', known(1.05 * 1.9001, 0.01 * 1.9001), 0.01, 'bilayer-gap'],
    (result: GapVelocityResult) => result.simultaneous ? limitOf(result.simultaneous) : velocityLimit(result)),
  row(['bilayer-gap-fixed', CRITICAL, 'c by gaps, L → ∞ before q → 0', known(1.899, 0.002), 0.015, 'bilayer-gap'], twoLimits),
  row(['triplon-3', 'Bilayer, g = 3', 'triplon velocity', known(1.973, 0.004), 0.02, 'triplon-3'], twoLimits),
  row(['triplon-4', 'Bilayer, g = 4', 'triplon velocity', known(2.159, 0.006), 0.02, 'triplon-4'], twoLimits),
  row(['thermo-coupling', 'Bilayer', 'g_c by the intercept of χ', CRITICAL_COUPLING, 0.002, 'thermo-search'], fromThermo('criticalCoupling')),
  row(['critical-coupling', 'Bilayer', 'g_c by crossings', CRITICAL_COUPLING, 0.002, 'critical'], fromCrossings),
  row(['thermo-slope', THERMAL, 'a in χ = aT', known(0.0922, 0.00005), 0.03, 'thermo-forms'], fromThermo('susceptibilitySlope')),
  row(['thermo-slope-predicted', THERMAL, 'a by 1/N', known(0.09487, 0.00002), 0.02, 'bilayer-winding'], predicted('susceptibilitySlope')),
  row(['thermo-energy', THERMAL, 'E0 in E = E0 + bT³', known(-2.25304, 0.000001), 0.0001, 'thermo-forms'], fromThermo('groundEnergy')),
  row(['thermo-coefficient', THERMAL, 'b in E = E0 + bT³', known(0.2462, 0.0006), 0.2, 'thermo-forms'], fromThermo('energyCoefficient')),
  row(['thermo-coefficient-predicted', THERMAL, 'b by 1/N', known(0.25435, 0.00005), 0.02, 'bilayer-winding'], predicted('energyCoefficient')),
  row(['thermo-wilson', THERMAL, 'Wilson ratio', known(0.1248, 0.0003), 0.2, 'thermo-forms'], fromThermo('wilsonRatio')),
];

/** The rows with these names, or whose names go on from one of them after a dash. All if there are none. */
export function selectRows(names?: readonly string[]): readonly Row[] {
  const matches = ({ name }: Row, wanted: string) => `${name}-`.startsWith(`${wanted.toLowerCase()}-`);
  const unknown = names?.find((wanted) => !rows.some((row) => matches(row, wanted)));
  if (unknown !== undefined) {
    throw new InputError(
      `--only: no row is named "${unknown}". The rows are ${rows.map(({ name }) => name).join(', ')}.`,
      { key: 'only' },
    );
  }
  return names ? rows.filter((row) => names.some((wanted) => matches(row, wanted))) : rows;
}
