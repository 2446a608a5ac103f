import { portable } from '@magnon/driver';
import { buildLattice, InputError, type Lattice, type Model } from '@magnon/lattice';
import { energyScale } from '../../shared/planning/energy-scales.js';
import type { Expectation, Varied } from './scan.js';

/** The two ends in rising order. Throws an `InputError` if they make no bracket. */
export function readBracket(vary: Varied, given: readonly number[]): [number, number] {
  const refuse = (message: string) => new InputError(message, { key: 'between' });
  const [low, high] = given.toSorted((left, right) => left - right);
  if (given.length !== 2 || low === high) throw refuse('--between takes two different values, as in 1.5,4.');
  if (vary === 'beta' && low <= 0) throw refuse('Both ends of a bracket in β must be positive.');
  if (low <= 0 && high >= 0) {
    throw refuse(
      `The bracket must not reach ${vary} = 0, where bonds vanish and the pattern of the order changes. ` +
        'Search each sign on its own, from a small value such as 0.1.',
    );
  }
  return [low, high];
}

/** What kind of transition a model can have. Throws an `InputError` if crossings cannot find any. */
export function expectationOf(vary: Varied, z: number, lattice: Lattice): Expectation {
  const { model, dimensions, bonds, hasMoment } = lattice;
  if (model.boundary[0] === 'open') {
    throw new InputError('The stiffness needs a periodic first direction: nothing winds along an open one.', {
      key: 'boundary',
    });
  }
  const hasEasyPlane = bonds.delta.some((delta) => Math.abs(delta) < 1);
  if (vary === 'beta') {
    if (dimensions === 1)
      throw new InputError('A one-dimensional magnet has no transition at any temperature above zero.');
    return dimensions > 2 ? 'power-law' : hasEasyPlane ? 'kosterlitz-thouless' : 'no-order';
  }
  if (hasMoment) {
    throw new InputError(
      'This model is an isotropic ferromagnet or ferrimagnet. By the theorem of Lieb and Mattis its ground state keeps ' +
        `its moment at every ${vary} of one sign, so its order never ends. In three dimensions, --vary beta finds its T_c.`,
    );
  }
  if (dimensions > 1) return dimensions + z >= 4 ? 'logarithms' : 'power-law';
  if (hasEasyPlane) return 'kosterlitz-thouless';
  throw new InputError(
    'An isotropic chain or ladder never orders. At a transition between two of its gapped phases, the curves of ' +
      'different sizes touch and do not cross. Follow the gap with magnon gap.',
  );
}

/** Makes space-time roughly a cube: the velocity is about twice the energy scale, times the bond length. */
export function naturalBetaRatio(model: Model): number {
  const { lengths } = buildLattice(model);
  const volume = lengths.reduce((product, length, axis) => (product * length) / model.size[axis], 1);
  return portable(volume ** (1 / lengths.length) / (2 * energyScale(model.cell)), 2);
}
