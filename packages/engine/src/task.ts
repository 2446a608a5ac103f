import { InputError, type Model, type Momentum } from '@magnon/lattice';
import { chainShape } from './shape.js';

/** The thermal ensemble Tr e^{−βH}. */
export interface ThermalTask {
  readonly kind: 'thermal';
  readonly model: Model;
  /** Inverse temperature, in units of 1/J. */
  readonly beta: number;
  /** `all` adds χ(q), the one observable that needs a pass of its own. */
  readonly measure: 'winding' | 'all';
  /** Adds the columns for ⟨M_x²⟩ and ⟨M_x⁴⟩, the moments of the order parameter. */
  readonly moments?: boolean;
  /** Adds the spectra that hold the correlations between all sites; see `spectrumColumn`. */
  readonly correlations?: boolean;
  /** Adds the columns of the rewiring estimator; see `withRewiring`. The chain is the same with and without it. */
  readonly rewire?: Rewiring;
}

/** The settings of the rewiring estimator, which docs/methods/rewiring.md describes. Any valid ones are unbiased. */
export interface Rewiring {
  /** The probability p that an operator is a place. */
  readonly share: number;
  /** The rounds of each level. Their product is the number of reconnections that a sweep averages over. */
  readonly rounds: readonly number[];
  /** Also rewires the moments of the order parameter, in a task that has them. */
  readonly moments?: boolean;
}

/**
 * A ground-state projector between two amplitude-product states: (−H′)^m for `power`, e^{−βH} for
 * `exponential`. Its whole length, m or β, is `step` × (`margin` + `window` + `margin`).
 */
export interface ProjectorTask {
  readonly kind: 'power' | 'exponential';
  readonly model: Model;
  /** The spacing of the correlator: a whole number of operators for `power`, a time in 1/J for `exponential`. */
  readonly step: number;
  /** Steps at each end that only project. */
  readonly margin: number;
  /** Steps in the middle. Each of their ends serves as a time origin. */
  readonly window: number;
  /** The longest separation measured, in steps; at most `window`. */
  readonly lags: number;
  /**
   * `exponential` with no margin only: the string is closed by a trace in place of valence bonds. It then samples the
   * thermal ensemble at β = `step` × `window`, which any model has, and its correlations are periodic.
   */
  readonly trace?: boolean;
  /** With none, only the energy is measured. */
  readonly momenta: readonly Momentum[];
}

/** What to sample and what to measure. */
export type Task = ThermalTask | ProjectorTask;

/** A range of independent chains of one task. */
export interface RunSpec {
  readonly task: Task;
  readonly seed: number;
  /** Chains under another label are independent of these. Pilot runs use it. */
  readonly label?: string;
  /** The number of the first chain, which keys its random streams. Default 0. */
  readonly firstChain?: number;
  readonly chains: number;
  /** Chain c adds to the bins of group floor(c / groupSize). Default 1. */
  readonly groupSize?: number;
}

const MAX_CHAINS = 2 ** 24;
const MAX_STEPS = 2 ** 16;
const MAX_LAGS = 512;
const MAX_MOMENTA = 256;
const MAX_REWIRING = { share: 0.9, levels: 8, rounds: 256, reconnections: 2 ** 16 };

/** β, or the number of operators m of an H-power projector. */
export const lengthOf = (task: Task): number =>
  task.kind === 'thermal' ? task.beta : task.step * (2 * task.margin + task.window);

/** Whether a task's string is closed by a trace. If not, it has valence bonds at both ends. */
export const isTrace = (task: Task): boolean => task.kind === 'thermal' || Boolean(task.trace);

/** A task's kind, with an exponential string that a trace closes as a kind of its own. */
export const kindOf = (task: Task): Task['kind'] | 'trace' =>
  task.kind !== 'thermal' && task.trace ? 'trace' : task.kind;

/** The reconnections that each sweep adds to a rewired winding column. */
export const countReconnections = ({ rounds }: Pick<Rewiring, 'rounds'>): number =>
  rounds.reduce((product, count) => product * count, 1);

/** The groups that a spec's chains belong to. The first and the last may have more chains elsewhere. */
export function groupsOf({ firstChain = 0, chains, groupSize = 1 }: RunSpec): {
  first: number;
  count: number;
} {
  const first = Math.floor(firstChain / groupSize);
  return { first, count: Math.floor((firstChain + chains - 1) / groupSize) - first + 1 };
}

/** Throws an `InputError` if a number in the spec is out of range. */
export function validateSpec({ task, seed, firstChain = 0, chains, groupSize = 1 }: RunSpec): void {
  requireInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  requireInteger('number of chains', chains, 1, MAX_CHAINS);
  requireInteger('first chain', firstChain, 0, Number.MAX_SAFE_INTEGER);
  requireInteger('group size', groupSize, 1, MAX_CHAINS);
  validateTask(task);
}

export function validateTask(task: Task): void {
  if (task.kind === 'thermal') {
    requirePositive('β', task.beta);
    if (task.rewire) validateRewiring(task, task.rewire);
    return;
  }
  if (task.trace && (task.kind !== 'exponential' || task.margin !== 0))
    throw new InputError('Only an exponential string with no margin can be closed by a trace.');
  if (task.kind === 'power') requireInteger('step', task.step, 1, 2 ** 30);
  requirePositive('time step', task.step);
  requireInteger('margin', task.margin, 0, MAX_STEPS);
  requireInteger('window', task.window, 1, MAX_STEPS);
  requireInteger('number of lags', task.lags, 1, Math.min(task.window, MAX_LAGS));
  requireInteger('number of momenta', task.momenta.length, 0, MAX_MOMENTA);
}

/** Throws an `InputError` if a model's loops cannot be rewired. */
export function requireRewirable(model: Model): void {
  if (chainShape(model).alternates) return;
  throw new InputError(
    'Rewiring needs an isotropic antiferromagnet, with J > 0 and Δ = 1 on every bond: only there do all loops keep ' +
      'their direction when they are reconnected. Use --rewire auto or off.',
    { key: 'rewire' },
  );
}

/** Whether the two parts of a sweep's rewired fourth moment fit in 64 bits each, whatever the loops. */
export function momentsFit(model: Model, rewire: Rewiring): boolean {
  const [sites, reconnections] = [chainShape(model).sites, countReconnections(rewire)];
  return reconnections * sites < 2 ** 37 && reconnections * sites * sites * sites * sites < 2 ** 92;
}

function validateRewiring({ model, moments }: ThermalTask, rewire: Rewiring): void {
  requireRewirable(model);
  const { share, rounds } = rewire;
  if (!(share > 0 && share <= MAX_REWIRING.share)) {
    throw new InputError(
      `The share of operators that are rewired must be above 0 and at most ${MAX_REWIRING.share}, but is ${share}.`,
    );
  }
  requireInteger('number of levels of rewiring', rounds.length, 1, MAX_REWIRING.levels);
  for (const count of rounds) requireInteger('number of rounds in a level', count, 1, MAX_REWIRING.rounds);
  requireInteger('product of the rounds', countReconnections(rewire), 1, MAX_REWIRING.reconnections);
  if (!rewire.moments) return;
  if (!moments) throw new InputError('A task can only rewire the moments if it measures them.');
  if (!momentsFit(model, rewire))
    throw new InputError('The moments of so many spins cannot be summed over so many reconnections.');
}

function requireInteger(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`The ${name} must be a whole number from ${least} to ${most}, but is ${value}.`);
}

function requirePositive(name: string, value: number): void {
  if (!(value > 0 && value < Infinity))
    throw new InputError(`${name} must be positive and finite, but is ${value}.`);
}
