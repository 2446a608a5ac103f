import type { Bonds } from './bonds.js';
import { showCycle } from './frustration.js';
import type { Model } from './model.js';
import { findSigns, type Signs } from './signs.js';

/** What the couplings alone say of a lattice's ground state and its excitations. */
export interface Character {
  /** Set if the model has a sign problem: a cycle, as text, with an odd number of antiferromagnetic bonds. */
  readonly frustratedCycle?: string;
  /** Whether some bond has |Δ| > 1. Such a model and a frustrated one count as neither `balanced` nor `hasMoment`. */
  readonly hasEasyAxis?: boolean;
  /**
   * Whether the ground state is unique, with M_z = 0. For an isotropic model, every connected piece must have as much
   * spin on one sublattice as on the other. With an easy plane, its spins must add up to a whole number.
   */
  readonly balanced: boolean;
  /** Whether a piece is an isotropic ferromagnet or ferrimagnet, perhaps after some spins are turned by π about z. */
  readonly hasMoment: boolean;
  /** Whether every bond has Δ = 1. */
  readonly isotropic: boolean;
  /**
   * Set if the loop update cannot sample the model: a cycle, as text, on which the S^z S^z couplings are frustrated and
   * |Δ| is near 1 at every site. Flipping loops then conserves the parity of the number of spin exchanges.
   */
  readonly lockedCycle?: string;
}

/** That parity changes at a rate in proportion to 1 − |Δ|, which beyond this is too slow for a run to notice. */
export const LOCKING_DELTA = 0.99;

/** `halves` is 2S for each site, and `ordering` has the signs of the couplings J. */
export function characterOf(model: Model, halves: Uint8Array, bonds: Bonds, ordering: Signs): Character {
  const { first, delta } = bonds;
  const sites = halves.length;
  const isotropic = delta.every((value) => value === 1);
  const hasEasyAxis = delta.some((value) => Math.abs(value) > 1);
  const [frustrated] = ordering.oddCycles.values();
  if (frustrated || hasEasyAxis) {
    const frustratedCycle = frustrated && showCycle(model, frustrated);
    return { frustratedCycle, hasEasyAxis, balanced: false, hasMoment: false, isotropic };
  }
  const { signs, piece, oddCycles } = delta.every((value) => value > 0)
    ? ordering
    : findSigns(sites, bonds, opposesIn(bonds));
  const leastDelta = new Float64Array(sites).fill(1);
  delta.forEach((value, bond) => {
    leastDelta[piece[first[bond]]] = Math.min(leastDelta[piece[first[bond]]], Math.abs(value));
  });
  // By Lieb and Mattis, this is twice the spin of an isotropic piece's ground state.
  const excess = new Int32Array(sites);
  piece.forEach((root, site) => (excess[root] += signs[site] * halves[site]));
  const hasMoment = excess.some(
    (value, root) => value !== 0 && leastDelta[root] === 1 && !oddCycles.has(root),
  );
  const locked = oddCycles.size > 0 && findLockedCycle(sites, bonds);
  return {
    balanced: !hasMoment && excess.every((value) => value % 2 === 0),
    hasMoment,
    isotropic,
    ...(locked && { lockedCycle: showCycle(model, locked) }),
  };
}

/** Whether a bond's S^z S^z coupling is antiferromagnetic. */
const opposesIn =
  ({ coupling, delta }: Bonds) =>
  (bond: number): boolean =>
    coupling[bond] * delta[bond] > 0;

/** A site is stiff if the mean |Δ| of its bonds, weighted by |J|, exceeds the limit. A weak bond cannot then unlock it. */
function findLockedCycle(sites: number, bonds: Bonds): readonly number[] | undefined {
  const { first, second, coupling, delta } = bonds;
  const excess = delta.map((value, bond) => Math.abs(coupling[bond]) * (Math.abs(value) - LOCKING_DELTA));
  const stiffness = new Float64Array(sites);
  excess.forEach((value, bond) => {
    stiffness[first[bond]] += value;
    stiffness[second[bond]] += value;
  });
  const isStiff = (bond: number) =>
    Math.min(excess[bond], stiffness[first[bond]], stiffness[second[bond]]) > 0;
  const [cycle] = findSigns(sites, bonds, opposesIn(bonds), isStiff).oddCycles.values();
  return cycle;
}
