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
  /** Unless it is `balanced`: for each site, the first site of its connected piece if that is degenerate, and else −1. */
  readonly degeneratePieces?: Int32Array;
  /** Whether a piece is an isotropic ferromagnet or ferrimagnet, perhaps after some spins are turned by π about z. */
  readonly hasMoment: boolean;
  /** Whether every bond has Δ = 1. */
  readonly isotropic: boolean;
  /**
   * Set if the loop update may not reach all configurations in time: a cycle, as text, on which the S^z S^z couplings are
   * frustrated and every |Δ| is above `LOCKING_DELTA`.
   */
  readonly lockedCycle?: string;
}

/** One bond with at most this |Δ| unlocks every frustrated cycle that it lies on. The README has the argument. */
export const LOCKING_DELTA: number = 0.5;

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
  const isMoment = (root: number) => excess[root] !== 0 && leastDelta[root] === 1 && !oddCycles.has(root);
  const isDegenerate = (root: number) => isMoment(root) || excess[root] % 2 !== 0;
  const balanced = !piece.some(isDegenerate);
  const locked = oddCycles.size > 0 && findLockedCycle(sites, bonds);
  return {
    balanced,
    ...(!balanced && {
      degeneratePieces: new Int32Array(piece).map((root) => (isDegenerate(root) ? root : -1)),
    }),
    hasMoment: piece.some(isMoment),
    isotropic,
    ...(locked && { lockedCycle: showCycle(model, locked) }),
  };
}

/** Whether a bond's S^z S^z coupling is antiferromagnetic. */
const opposesIn =
  ({ coupling, delta }: Bonds) =>
  (bond: number): boolean =>
    coupling[bond] * delta[bond] > 0;

/**
 * Loops change the parity of the spin exchanges around a frustrated cycle once in about 4/Σ(1 − |Δ|) sweeps, whatever
 * the sizes of the couplings. This finds a cycle on which that sum may be less than a single unlocking bond gives.
 */
function findLockedCycle(sites: number, bonds: Bonds): readonly number[] | undefined {
  const sizes = bonds.delta.map(Math.abs);
  const [opposes, isStiff] = [opposesIn(bonds), (bond: number) => sizes[bond] > LOCKING_DELTA];
  // Two bonds between the same sites are a frustrated cycle only if their signs differ.
  const fewestBonds = sizes.every((_, bond) => opposes(bond) || !isStiff(bond)) ? 3 : 2;
  if (sizes.every((size) => fewestBonds * (1 - size) >= 1 - LOCKING_DELTA)) return undefined;
  const [cycle] = findSigns(sites, bonds, opposes, isStiff).oddCycles.values();
  return cycle;
}
