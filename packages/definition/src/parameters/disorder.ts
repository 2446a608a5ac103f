import { disorderNames, InputError, type Disorder, type DisorderStrengths } from '@magnon/lattice';
import { dashed, parameter } from './parameter.js';
import * as types from './types.js';

/** The parameters that make a lattice disordered. They are among `latticeParameters`. */
export const disorderParameters = {
  vacancies: parameter(types.real, 'disorder: the probability that a site is missing'),
  brokenBonds: parameter(types.real, 'disorder: the probability that a bond is missing'),
  couplingSpread: parameter(
    types.real,
    'disorder: W ≤ 1, where each bond is multiplied by a uniform number in [1 − W, 1 + W]',
  ),
  fieldSpread: parameter(
    types.real,
    'disorder: W, where each site gets a further field, uniform in [−W, W]',
    { unit: 'J' },
  ),
  disorderSeed: parameter(types.integer(0), 'keys the realizations of the disorder', {
    automatic: 'the seed',
  }),
};

/** The values of `disorderParameters`. */
export interface DisorderChoice extends DisorderStrengths {
  readonly disorderSeed?: number;
  /** Set by a measurement that fits nothing across its runs, which then have the same realizations. */
  readonly sharesRealizations?: boolean;
}

const givenIn = (choice: DisorderStrengths) => disorderNames.filter((name) => choice[name] !== undefined);

/** The disorder that was chosen, if any strength is given, be it 0. */
export function disorderOf(choice: DisorderChoice, seed: number): Disorder | undefined {
  const strengths = givenIn(choice).map((name) => [name, choice[name]]);
  if (strengths.length === 0) return undefined;
  return {
    ...Object.fromEntries(strengths),
    seed: choice.disorderSeed ?? seed,
    ...(choice.sharesRealizations && { isShared: true }),
  };
}

/** Throws an `InputError` if a seed was given for disorder whose strength is neither given nor varied. */
export function checkDisorderSeed(choice: DisorderChoice & { readonly vary?: unknown }): void {
  const hasDisorder = givenIn(choice).length > 0 || disorderNames.some((name) => name === choice.vary);
  if (hasDisorder || choice.disorderSeed === undefined) return;
  throw new InputError('--disorder-seed needs disorder, such as --vacancies or --coupling-spread.', {
    key: 'disorderSeed',
  });
}

/** Throws an `InputError` if disorder was chosen for a measurement that cannot average over it. `reason` says why not. */
export function refuseDisorder(choice: DisorderStrengths, reason: string): void {
  const [key] = givenIn(choice);
  if (!key) return;
  throw new InputError(
    `--${dashed(key)} does not apply: ${reason}. To study one realization, run magnon sample with --out, and write it ` +
      'as a lattice file with magnon export --realization.',
    { key },
  );
}
