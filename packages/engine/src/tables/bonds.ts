import { InputError, type Lattice } from '@magnon/lattice';

/** 2³²/φ. Multiplying a word by it gives another that is evenly spread over any range of the first. */
export const GOLDEN_MULTIPLIER = 0x9e3779b9;

const MAX_CLASSES = 256;

/**
 * The bonds, numbered by rising coupling and then in the lattice's order. Those of one coupling form a class: a
 * draw picks the last class whose `classStart` is at most its word, and then one of the class's bonds uniformly.
 */
export interface BondTable {
  /** Two sites per bond, the one on the +1 sublattice first. */
  readonly sites: Uint32Array;
  /** Boundary crossings from the first site to the second, in the two measured directions: x + 2¹⁶ y. */
  readonly crossing: Int32Array;
  readonly classStart: Uint32Array;
  readonly classFirstBond: Uint32Array;
  readonly classSize: Uint32Array;
}

/** The directions in which windings and χ(q) are measured: x, and one equivalent to it if there is one, else y. */
export const measuredDirections = ({ dimensions, equivalentDirections }: Lattice): number[] =>
  dimensions === 1 ? [0] : [0, equivalentDirections[1] ?? 1];

export function bondTable(lattice: Lattice): BondTable {
  const { bonds } = lattice;
  const couplings = [...new Set(bonds.coupling)].sort((left, right) => left - right);
  if (couplings.length > MAX_CLASSES) {
    throw new InputError(
      `The lattice has ${couplings.length} different couplings. The limit is ${MAX_CLASSES}.`,
    );
  }
  const classOf = new Map(couplings.map((coupling, index) => [coupling, index]));
  const classes = Uint8Array.from(bonds.coupling, (coupling) => classOf.get(coupling) ?? 0);
  const classSize = new Uint32Array(couplings.length);
  for (const index of classes) classSize[index]++;
  const classFirstBond = Uint32Array.from(runningSums([...classSize]).slice(0, -1));

  const sites = new Uint32Array(2 * bonds.count);
  const crossing = new Int32Array(bonds.count);
  const [alongX, alongY] = measuredDirections(lattice).map((direction) => bonds.crossing[direction]);
  const next = classFirstBond.slice();
  for (let bond = 0; bond < bonds.count; bond++) {
    const number = next[classes[bond]]++;
    sites[2 * number] = bonds.first[bond];
    sites[2 * number + 1] = bonds.second[bond];
    crossing[number] = alongX[bond] + (alongY ? alongY[bond] << 16 : 0);
  }

  const weights = runningSums(couplings.map((coupling, index) => coupling * classSize[index]));
  const total = weights[couplings.length];
  const classStart = Uint32Array.from(couplings, (_, index) =>
    Math.round((weights[index] / total) * 2 ** 32),
  );
  return { sites, crossing, classStart, classFirstBond, classSize };
}

/** 0, then the sum of each prefix. */
function runningSums(values: readonly number[]): number[] {
  let sum = 0;
  return [0, ...values.map((value) => (sum += value))];
}
