import type { Bonds, Lattice } from '@magnon/lattice';
import { sumOf } from '@magnon/statistics';
import { digitsOf, wordsBySum, type Basis, type Digit } from './basis.js';
import { exchangesOf } from './exchanges.js';

/** States that agree in the digits beyond this many bits form a block, and blocks share their tables of moves. */
const LOW_BITS = 16;

/** One exchange in one block: state `source + from[i]` goes to `target + to[i]`. */
export interface Hop {
  readonly source: number;
  readonly target: number;
  readonly from: Uint16Array;
  readonly to: Uint16Array;
  readonly amplitude: number;
  readonly crossing: number;
}

/** The Hamiltonian among the states of one total S^z. */
export interface Sector extends Basis {
  readonly diagonal: Float64Array;
  readonly hops: readonly Hop[];
  /** A quarter of `strengthOf`, the scale of the energies. */
  readonly unit: number;
}

/** Σ_r S_r, the largest M_z. */
export const totalSpin = ({ halves }: Lattice): number => sumOf(halves, (value) => value / 2);

/** Σ_b |J_b| max(1, |Δ_b|) (2S_i)(2S_j). */
export function strengthOf({ bonds: { first, second, coupling, delta }, halves }: Lattice): number {
  const ofPair = (bond: number) => Math.abs(coupling[bond]) * Math.max(1, Math.abs(delta[bond]));
  return sumOf(first, (site, bond) => ofPair(bond) * halves[site] * halves[second[bond]]);
}

/** The sector whose M_z lies `raised` above the lowest. */
export function buildSector(lattice: Lattice, raised: number): Sector {
  const digits = digitsOf(lattice);
  const lowSites = digits.filter(({ shift, mask }) => mask << shift < 2 ** LOW_BITS).length;
  const lowMask = digits.slice(0, lowSites).reduce((bits, { shift, mask }) => bits | (mask << shift), 0);
  const lowsBySum = wordsBySum(digits.slice(0, lowSites));
  const rank = new Uint16Array(lowMask + 1);
  for (const lows of lowsBySum) lows.forEach((low, index) => (rank[low] = index));
  const families = wordsBySum(digits.slice(lowSites))
    .map((highs, above) => ({ highs, lows: lowsBySum[raised - above] }))
    .filter(({ lows }) => lows);

  const states = new Uint32Array(sumOf(families, ({ highs, lows }) => highs.length * lows.length));
  const starts: Record<number, number> = {};
  let filled = 0;
  for (const { highs, lows } of families) {
    for (const high of highs) {
      starts[high] = filled;
      for (const low of lows) states[filled++] = high | low;
    }
  }

  const hops = exchangesOf(lattice, digits).flatMap(({ mask, before, after, amplitude, crossing }) =>
    families.flatMap(({ highs, lows }) => {
      const movable = Uint16Array.from(lows.filter((low) => (low & mask) === (before & lowMask)));
      if (movable.length === 0) return [];
      const change = before ^ after;
      const from = movable.map((low) => rank[low]);
      const to = movable.map((low) => rank[(low ^ change) & lowMask]);
      return highs
        .filter((high) => (high & mask) === (before & ~lowMask))
        .map((high) => {
          const target = starts[(high ^ change) & ~lowMask];
          return { source: starts[high], target, from, to, amplitude, crossing };
        });
    }),
  );
  // Taking the blocks one after another keeps them in the cache.
  hops.sort((left, right) => left.target - right.target);
  const diagonal = isingEnergies(lattice.bonds, digits, states);
  return { digits, states, diagonal, hops, unit: strengthOf(lattice) / 4 };
}

function isingEnergies(bonds: Bonds, digits: readonly Digit[], states: Uint32Array): Float64Array {
  const energies = new Float64Array(states.length);
  for (let bond = 0; bond < bonds.count; bond++) {
    const [first, second] = [digits[bonds.first[bond]], digits[bonds.second[bond]]];
    const quarter = (bonds.coupling[bond] * bonds.delta[bond]) / 4;
    for (let index = 0; index < states.length; index++) {
      energies[index] += quarter * (twiceSz(first, states[index]) * twiceSz(second, states[index]));
    }
  }
  return energies;
}

const twiceSz = ({ shift, mask, largest }: Digit, state: number): number =>
  2 * ((state >> shift) & mask) - largest;

/** Adds H × `vector` to `result`. */
export function addProduct({ diagonal, hops }: Sector, vector: Float64Array, result: Float64Array): void {
  for (let index = 0; index < vector.length; index++) result[index] += diagonal[index] * vector[index];
  for (const hop of hops) addHop(hop, vector, result);
}

function addHop(
  { source, target, from, to, amplitude }: Hop,
  vector: Float64Array,
  result: Float64Array,
): void {
  for (let move = 0; move < from.length; move++) {
    result[target + to[move]] += amplitude * vector[source + from[move]];
  }
}
