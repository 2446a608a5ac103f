import type { Lattice } from '@magnon/lattice';

/** States that agree above this many sites form a block, and all blocks share their tables of moves. */
const LOW_BITS = 16;

/** Moves an up spin along one bond, in one block: state `source + from[i]` goes to `target + to[i]`. */
export interface Hop {
  readonly source: number;
  readonly target: number;
  readonly from: Uint16Array;
  readonly to: Uint16Array;
  /** −J/2: the spins of one sublattice are turned by π about z, which changes no observable here. */
  readonly amplitude: number;
  /** The signed number of times that the spin crosses the boundary along x. */
  readonly crossing: number;
}

/** The Hamiltonian among the states with a given number of up spins. */
export interface Sector {
  /** In rising order. Bit r is set if the spin on site r is up. */
  readonly states: Uint32Array;
  readonly diagonal: Float64Array;
  readonly hops: readonly Hop[];
}

function countBits(word: number): number {
  let count = 0;
  for (; word !== 0; word &= word - 1) count++;
  return count;
}

export function buildSector(lattice: Lattice, upSpins: number): Sector {
  const lowBits = Math.min(lattice.sites, LOW_BITS);
  const lowsByCount = Array.from({ length: lowBits + 1 }, (): number[] => []);
  const rank = new Uint16Array(2 ** lowBits);
  for (let low = 0; low < rank.length; low++) rank[low] = lowsByCount[countBits(low)].push(low) - 1;
  const blocks = Array.from(
    { length: 2 ** (lattice.sites - lowBits) },
    (_, high) => lowsByCount[upSpins - countBits(high)] ?? [],
  );
  let dimension = 0;
  const starts = blocks.map((lows) => (dimension += lows.length) - lows.length);
  const states = new Uint32Array(dimension);
  blocks.forEach((lows, high) =>
    lows.forEach((low, index) => (states[starts[high] + index] = (high << lowBits) | low)),
  );

  const hopsAlong = (leaves: number, reaches: number, amplitude: number, crossing: number): Hop[] => {
    const [up, both] = [1 << leaves, (1 << leaves) | (1 << reaches)];
    const lowMask = rank.length - 1;
    const moves = lowsByCount.map((lows) => {
      const movable = Uint16Array.from(lows.filter((low) => (low & both) === (up & lowMask)));
      return {
        from: movable.map((low) => rank[low]),
        to: movable.map((low) => rank[(low ^ both) & lowMask]),
      };
    });
    return blocks.flatMap((lows, high) => {
      if (lows.length === 0 || (high & (both >> lowBits)) !== up >> lowBits) return [];
      const { from, to } = moves[upSpins - countBits(high)];
      const target = starts[high ^ (both >> lowBits)];
      return [{ source: starts[high], target, from, to, amplitude, crossing }];
    });
  };
  const { first, second, coupling, crossing } = lattice.bonds;
  const hops = [...coupling].flatMap((strength, bond) => [
    ...hopsAlong(first[bond], second[bond], -strength / 2, crossing[0][bond]),
    ...hopsAlong(second[bond], first[bond], -strength / 2, -crossing[0][bond]),
  ]);
  // Taking the blocks one after another keeps them in the cache.
  hops.sort((left, right) => left.target - right.target);
  return { states, diagonal: isingEnergies(lattice, states), hops };
}

function isingEnergies({ bonds, totalCoupling }: Lattice, states: Uint32Array): Float64Array {
  const energies = new Float64Array(states.length).fill(totalCoupling / 4);
  for (let bond = 0; bond < bonds.count; bond++) {
    const [first, second, half] = [bonds.first[bond], bonds.second[bond], bonds.coupling[bond] / 2];
    for (let index = 0; index < states.length; index++) {
      energies[index] -= half * (((states[index] >> first) ^ (states[index] >> second)) & 1);
    }
  }
  return energies;
}

/** Σ_r amplitudes[r] S^z_r in each state. */
export function magnetizations(states: Uint32Array, amplitudes: ArrayLike<number>): Float64Array {
  const values = new Float64Array(states.length);
  for (let site = 0; site < amplitudes.length; site++) {
    for (let index = 0; index < states.length; index++) {
      values[index] += amplitudes[site] * (((states[index] >> site) & 1) - 0.5);
    }
  }
  return values;
}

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
